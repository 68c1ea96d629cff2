package io.github.authorizerequest.internal.endpoint;

import java.util.List;

import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.map.Columns;
import io.github.authorizerequest.internal.rule.LogText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.web.context.WebApplicationContext;

/**
 * Warns if the URL rules leave the endpoint open, since it shows each rule and route.
 *
 * @param mapper what reads the URL rules
 */
public record OpenEndpointWarning(AccessMapper mapper) implements ApplicationListener<ContextRefreshedEvent> {

	private static final Log logger = LogFactory.getLog(OpenEndpointWarning.class);

	// On a management port, the endpoints' mapping is in a context of its own.
	@Override
	public void onApplicationEvent(ContextRefreshedEvent event) {
		if (event.getApplicationContext() instanceof WebApplicationContext server
				&& server.containsLocalBean("webEndpointServletHandlerMapping")) {
			try {
				check(server);
			}
			catch (RuntimeException ex) {
				logger.warn("Make sure that the accessrules endpoint is guarded. Its URL rules cannot be read: "
						+ LogText.of(ex));
			}
		}
	}

	private void check(WebApplicationContext server) {
		String own = server.getBean(PathMappedEndpoints.class).getPath(EndpointId.of("accessrules"));
		if (own == null) {
			return;
		}
		String servlet = (server == this.mapper.root())
				? server.getEnvironment().getProperty("spring.mvc.servlet.path", "") : "";
		String path = (servlet + own).replace("//", "/");
		boolean anyone = this.mapper.letsThrough(server, path, null);
		if (anyone || this.mapper.letsThrough(server, path, Columns.holding(List.of()))) {
			logger.warn("The accessrules endpoint shows each rule and route, and " + LogText.of(path) + " is open to "
					+ (anyone ? "anyone" : "anyone logged in") + ". Give it a URL rule, such as "
					+ "requestMatchers(EndpointRequest.to(\"accessrules\")).hasRole(\"ADMIN\").");
		}
	}

}
