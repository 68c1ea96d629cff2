package io.github.authorizerequest.internal.servlet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

import io.github.authorizerequest.internal.language.InvalidRulesException;
import io.github.authorizerequest.internal.rule.LogText;
import jakarta.servlet.ServletConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.web.servlet.DispatcherServlet;

/**
 * Starts a servlet before its first request, so that the mistakes in its rules need not
 * wait for one. A servlet that fails for another reason serves nobody, and would not have
 * stopped the application without us, so that is only a warning.
 */
final class ServletStarter {

	private static final Log logger = LogFactory.getLog(ServletStarter.class);

	private final ApplicationContext root;

	private final List<DispatcherServlet> initializedHere = new ArrayList<>();

	ServletStarter(ApplicationContext root) {
		this.root = root;
	}

	/**
	 * Starts a servlet that Boot has registered.
	 */
	void start(ServletContext servletContext, ServletRegistrationBean<?> registration, DispatcherServlet servlet) {
		if (servlet.getWebApplicationContext() instanceof ConfigurableApplicationContext child && !child.isActive()
				&& child.getParent() == null) {
			child.setParent(this.root);
		}
		try {
			if (EmbeddedServer.initialize(this.root, servletContext, registration.getServletName()) == null) {
				servlet.init(new Config(registration, servletContext));
				this.initializedHere.add(servlet);
			}
		}
		catch (ServletException | ReflectiveOperationException | RuntimeException ex) {
			failed(registration.getServletName(), ex);
		}
	}

	/**
	 * Starts a servlet that only the server knows, and returns it if the server hands it
	 * out.
	 */
	@Nullable DispatcherServlet start(ServletContext servletContext, String name) {
		try {
			return (EmbeddedServer.initialize(this.root, servletContext, name) instanceof DispatcherServlet servlet)
					? servlet : null;
		}
		catch (ServletException | ReflectiveOperationException | RuntimeException ex) {
			failed(name, ex);
			return null;
		}
	}

	private static void failed(String name, Exception failure) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		if (cause instanceof InvalidRulesException invalid) {
			throw invalid;
		}
		logger.warn("The servlet '" + LogText.of(name) + "' did not start, so its rules are checked only when it does: "
				+ LogText.of(cause));
	}

	void destroy() {
		this.initializedHere.forEach(DispatcherServlet::destroy);
	}

	private record Config(ServletRegistrationBean<?> registration,
			ServletContext getServletContext) implements ServletConfig {

		@Override
		public String getServletName() {
			return this.registration.getServletName();
		}

		@Override
		public @Nullable String getInitParameter(String name) {
			return this.registration.getInitParameters().get(name);
		}

		@Override
		public Enumeration<String> getInitParameterNames() {
			return Collections.enumeration(this.registration.getInitParameters().keySet());
		}

	}

}
