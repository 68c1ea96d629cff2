package io.github.authorizerequest.sample;

import io.github.authorizerequest.secondservlet.SecondController;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;

/**
 * Starts the sample on the loopback address.
 */
@SpringBootApplication
public class SampleApplication {

	public static void main(String[] args) {
		SpringApplication.run(SampleApplication.class, args);
	}

	@Bean
	ServletRegistrationBean<DispatcherServlet> secondServlet() {
		AnnotationConfigWebApplicationContext context = new AnnotationConfigWebApplicationContext();
		context.register(SecondController.class);
		DispatcherServlet servlet = new DispatcherServlet(context);
		// Otherwise it would also serve the root's handlers, at paths that URL rules
		// miss.
		servlet.setDetectAllHandlerMappings(false);
		ServletRegistrationBean<DispatcherServlet> registration = new ServletRegistrationBean<>(servlet, "/second/*");
		registration.setName("second");
		return registration;
	}

}
