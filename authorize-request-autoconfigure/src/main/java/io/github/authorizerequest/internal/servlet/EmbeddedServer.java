package io.github.authorizerequest.internal.servlet;

import java.util.Objects;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import org.apache.catalina.Container;
import org.apache.catalina.Context;
import org.apache.catalina.Wrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.tomcat.TomcatWebServer;
import org.springframework.boot.web.server.WebServer;
import org.springframework.boot.web.server.context.WebServerApplicationContext;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/**
 * Has an embedded server initialize a servlet now, as it would for the first request. The
 * servlet API has no call for that, and calling {@code init} ourselves would not keep the
 * server from calling it again.
 */
final class EmbeddedServer {

	private static final String TOMCAT = "org.springframework.boot.tomcat.TomcatWebServer";

	private static final String JETTY = "org.eclipse.jetty.ee11.servlet.";

	private EmbeddedServer() {
	}

	/**
	 * Returns the initialized servlet, or null in a WAR, a mock environment or an unknown
	 * server.
	 */
	static @Nullable Servlet initialize(ApplicationContext root, ServletContext servletContext, String name)
			throws ServletException, ReflectiveOperationException {
		if (!isPresent("org.springframework.boot.web.server.WebServer")
				|| !(root instanceof WebServerApplicationContext context) || context.getWebServer() == null) {
			return null;
		}
		ClassLoader before = ClassUtils.overrideThreadContextClassLoader(servletContext.getClassLoader());
		try {
			Servlet servlet = isPresent(TOMCAT) ? OnTomcat.initialize(context.getWebServer(), servletContext, name)
					: null;
			return (servlet == null && isPresent(JETTY + "ServletContextHandler"))
					? initializeOnJetty(servletContext, name) : servlet;
		}
		finally {
			ClassUtils.overrideThreadContextClassLoader(before);
		}
	}

	// These are public methods of Jetty's, which the library is not compiled against.
	private static @Nullable Servlet initializeOnJetty(ServletContext servletContext, String name)
			throws ReflectiveOperationException {
		Class<?> type = Class.forName(JETTY + "ServletContextHandler");
		Object context = type.getMethod("getServletContextHandler", ServletContext.class).invoke(null, servletContext);
		if (context == null) {
			return null;
		}
		Object servlets = type.getMethod("getServletHandler").invoke(context);
		Object holder = Objects
			.requireNonNull(servlets.getClass().getMethod("getServlet", String.class).invoke(servlets, name));
		Object servlet = holder.getClass().getMethod("getServlet").invoke(holder);
		Class<?> wrapper = Class.forName(JETTY + "ServletHolder$Wrapper");
		while (wrapper.isInstance(servlet)) {
			servlet = wrapper.getMethod("getWrapped").invoke(servlet);
		}
		return (Servlet) servlet;
	}

	private static boolean isPresent(String type) {
		return ClassUtils.isPresent(type, EmbeddedServer.class.getClassLoader());
	}

	/**
	 * A class of its own, loaded only where Tomcat is.
	 */
	private static final class OnTomcat {

		static @Nullable Servlet initialize(@Nullable WebServer server, ServletContext servletContext, String name)
				throws ServletException {
			if (server instanceof TomcatWebServer tomcat) {
				for (Container child : tomcat.getTomcat().getHost().findChildren()) {
					if (child instanceof Context context && context.getServletContext() == servletContext
							&& context.findChild(name) instanceof Wrapper wrapper) {
						Servlet servlet = wrapper.allocate();
						wrapper.deallocate(servlet);
						return servlet;
					}
				}
			}
			return null;
		}

	}

}
