package io.github.authorizerequest.internal.endpoint;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import com.jayway.jsonpath.JsonPath;
import io.github.authorizerequest.AccessMapCallers;
import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.map.Maps;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.Site;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.security.autoconfigure.actuate.web.servlet.EndpointRequest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class EndpointTests {

	private static final String EXPOSED = "management.endpoints.web.exposure.include=accessrules";

	private static final String WARNING = "The accessrules endpoint shows each rule";

	@ParameterizedTest
	@CsvSource({ "permitAll,anyone.,", "isAuthenticated(),anyone logged in.,",
			"isAuthenticated(),anyone logged in.,0" })
	void startUpWarnsOfAnOpenEndpoint(String rule, String who, String port, CapturedOutput output) {
		onPort(Site.with((urls, rules) -> urls.anyRequest().access(rules.access(rule))), port).serveAll().close();
		assertThat(output).containsOnlyOnce(WARNING).contains("/actuator/accessrules is open to " + who);
	}

	@ParameterizedTest
	@CsvSource(value = { "same", "0" }, nullValues = "same")
	void aGuardedEndpointGetsNoWarning(String port, CapturedOutput output) {
		onPort(Site.with((urls, rules) -> urls.requestMatchers(EndpointRequest.to("accessrules"))
			.hasRole("ADMIN")
			.anyRequest()
			.permitAll()), port).serveAll().close();
		assertThat(output).contains("Exposing 1 endpoint").doesNotContain("The accessrules", "the accessrules");
	}

	private static App onPort(App app, String port) {
		return (port == null) ? app.with(EXPOSED)
				: app.with(EXPOSED, "management.server.port=" + port, "management.server.address=127.0.0.1");
	}

	@Test
	void withoutTheBeanTheEndpointCallsNone() {
		try (App app = App.of(Menus.class).with(EXPOSED).serveAll()) {
			Map<String, Object> route = route(app.send("A", "/actuator/accessrules").body(), "/list");
			assertThat(route).containsEntry("needs", "@menus.has('list')");
			assertThat((String) route.get("note")).contains("@menus.has('list') calls a bean");
			assertThat(app.bean(Menus.class).seen).isEmpty();
		}
	}

	@Test
	void theTeamsCallersAreTheColumnsAndABeanMayKeepAttributes() {
		try (App app = App.of(Menus.class, Viewer.class)
			.withBean("callers", AccessMapCallers.class, () -> Maps.callers("list", "other"))
			.with(EXPOSED)
			.serveAll()) {
			Reply reply = app.send("A", "/actuator/accessrules");
			assertThat(JsonPath.<List<String>>read(reply.body(), "$.callers")).containsExactly("list", "other");
			assertThat(verdicts(reply, "/list")).containsExactly("allowed", "denied");
			app.guards("/list", "list", "other");

			// Neither the viewer's attribute nor that of an earlier trial is seen.
			assertThat(verdicts(reply, "/leak")).containsExactly("allowed", "depends");
			assertThat((String) route(reply.body(), "/leak").get("note"))
				.contains("@menus.leak(authentication) read HttpServletRequest.getAttribute(grant)");
			assertThat(app.bean(Viewer.class).afterThePage).isEqualTo("the viewer's");
			assertThat((String) route(reply.body(), "/fails").get("note"))
				.contains("@menus.fail() threw java.lang.IllegalStateException: No tenant");
			assertThat((String) route(reply.body(), "/own/{id}").get("note"))
				.contains("#id == 1 reads the variable #id");

			assertThat(app.send("A", "/actuator/accessrules", "Accept", "text/html").body()).contains(">other</th>",
					"The callers are the application's own.");
			assertThat(app.rules().accessMap().callers()).containsExactly("anonymous", "authenticated");
		}
	}

	private static Map<String, Object> route(String json, String path) {
		return JsonPath.<List<Map<String, Object>>>read(json, "$.routes[?(@.path == '" + path + "')]").get(0);
	}

	private static List<String> verdicts(Reply reply, String path) {
		return JsonPath.read(route(reply.body(), path), "$.access.*.verdict");
	}

	static class Viewer implements WebMvcConfigurer {

		volatile Object afterThePage;

		@Bean
		Filter viewersAttribute() {
			return (request, response, chain) -> {
				boolean page = ((HttpServletRequest) request).getRequestURI().endsWith("accessrules");
				request.setAttribute("grant", "the viewer's");
				chain.doFilter(request, response);
				this.afterThePage = page ? request.getAttribute("grant") : this.afterThePage;
			};
		}

	}

	@RestController("menus")
	static class Menus {

		final List<String> seen = new ArrayList<>();

		public boolean has(String grant) {
			this.seen.add(grant);
			RequestAttributes request = RequestContextHolder.currentRequestAttributes();
			request.setAttribute("grant", grant, RequestAttributes.SCOPE_REQUEST);
			return AuthorityUtils
				.authorityListToSet(SecurityContextHolder.getContext().getAuthentication().getAuthorities())
				.contains(request.getAttribute("grant", RequestAttributes.SCOPE_REQUEST));
		}

		public boolean leak(Authentication caller) {
			return caller.getAuthorities().toString().contains("list") ? has("list")
					: RequestContextHolder.currentRequestAttributes()
						.getAttribute("grant", RequestAttributes.SCOPE_REQUEST) != null;
		}

		public boolean fail() {
			throw new IllegalStateException("No tenant");
		}

		@AuthorizeRequest("@menus.has('list')")
		@GetMapping("/list")
		String list() {
			return Handlers.ran();
		}

		@AuthorizeRequest("@menus.leak(authentication)")
		@GetMapping("/leak")
		void leaks() {
		}

		@AuthorizeRequest("@menus.fail()")
		@GetMapping("/fails")
		void fails() {
		}

		@AuthorizeRequest("#id == 1")
		@GetMapping("/own/{id}")
		void own(@PathVariable int id) {
		}

	}

}
