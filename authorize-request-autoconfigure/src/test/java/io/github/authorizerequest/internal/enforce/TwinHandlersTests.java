package io.github.authorizerequest.internal.enforce;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;

import io.github.authorizerequest.internal.handlers.DataRestFixtures;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Reply;
import io.github.authorizerequest.support.SecondServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Crosses ways to declare a controller and to configure MVC with the three moments of a
 * rule, and takes {@code @PreAuthorize} on a twin handler as the control.
 */
class TwinHandlersTests {

	private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

	private static final List<String> CALLERS = Arrays.asList(App.ANONYMOUS, "owen as USER", "owen as ADMIN",
			"mallory as ADMIN");

	private static final List<String> REQUESTS = List.of("GET %s/caller", "GET %s/value/1", "GET %s/value/x",
			"POST %s/body {\"owner\":\"owen\"}", "POST %s/body {");

	@ParameterizedTest
	@ValueSource(classes = { BootsMvc.class, EnabledMvc.class, OwnSupport.class, WithInterceptors.class })
	void eachCellAnswersAsItsTwin(Class<?> mvc) {
		App app = App.of(TwinControllers.class, Common.class, mvc).with("logging.level.root=error");
		Class<?> ofChild = (mvc == WithInterceptors.class) ? mvc : BootsMvc.class;
		SoftAssertions cells = new SoftAssertions();
		try (App running = SecondServlet.addTo(app, TwinControllers.Child.class, Enabling.class, ofChild).serve()) {
			for (String controller : TwinControllers.PATHS) {
				// Data REST's mappings take no interceptor from a WebMvcConfigurer.
				String owner = (mvc == WithInterceptors.class && !controller.equals("/data-rest")) ? "mallory" : "owen";
				for (String caller : CALLERS) {
					REQUESTS.forEach((request) -> compare(running, controller, request, caller, owner, cells));
				}
			}
		}
		cells.assertAll();
	}

	private static void compare(App app, String controller, String request, String caller, String owner,
			SoftAssertions cells) {
		Reply ours = app.send(caller, request.formatted(controller + "/ours"), "Content-Type", "application/json");
		Reply theirs = app.send(caller, request.formatted(controller + "/theirs"), "Content-Type", "application/json");
		boolean admin = caller != null && caller.endsWith("ADMIN");
		boolean malformed = request.endsWith("/x") || request.endsWith("{");
		boolean entitled = admin
				&& (request.contains("caller") || caller.startsWith(request.contains("value") ? owner : "owen"));
		int denial = (caller != null) ? 403 : 401;
		String cell = request.formatted(controller) + " for " + caller;
		cells.assertThat(theirs.status())
			.as("the twin of " + cell)
			.isEqualTo(malformed ? 400 : (entitled ? 200 : denial));
		// The one difference, which the manual lists: a denied caller sends bad input.
		cells.assertThat(List.of(ours.status(), ours.runs()))
			.as(cell)
			.isEqualTo(List.of((malformed && !admin) ? denial : theirs.status(), theirs.runs()));
	}

	@EnableMethodSecurity(proxyTargetClass = true)
	static class Enabling {

	}

	@Component("tenants")
	@Import({ Enabling.class, DataRestFixtures.Rest.class })
	public static class Common {

		public boolean owns(Authentication caller, long id) {
			return caller.getName().equals(Objects.requireNonNullElse(TENANT.get(), "owen"));
		}

	}

	static class BootsMvc {

	}

	@EnableWebMvc
	static class EnabledMvc {

	}

	@Configuration(proxyBeanMethods = false)
	static class OwnSupport extends WebMvcConfigurationSupport {

	}

	static class WithInterceptors implements WebMvcConfigurer, HandlerInterceptor {

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(this);
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			TENANT.set("mallory");
			return true;
		}

		@Override
		public void afterCompletion(HttpServletRequest request, HttpServletResponse response, Object handler,
				Exception ex) {
			TENANT.remove();
		}

	}

}
