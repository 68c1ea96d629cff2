package io.github.authorizerequest.support;

import java.util.Arrays;

import org.springframework.boot.web.context.servlet.AnnotationConfigServletWebApplicationContext;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;

/**
 * Registers a DispatcherServlet at /second, with a context of its own.
 */
public final class SecondServlet {

	private SecondServlet() {
	}

	public static App addTo(App app, Class<?>... classes) {
		AnnotationConfigServletWebApplicationContext child = new AnnotationConfigServletWebApplicationContext();
		child.register(Mvc.class);
		Arrays.stream(classes).forEach(child::register);
		ServletRegistrationBean<DispatcherServlet> registration = new ServletRegistrationBean<>(
				new DispatcherServlet(child), "/second/*");
		registration.setName("second");
		return app.withBean("second", ServletRegistrationBean.class, registration);
	}

	@Configuration(proxyBeanMethods = false)
	@EnableWebMvc
	static class Mvc {

	}

}
