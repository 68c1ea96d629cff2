package io.github.authorizerequest.internal.methodsecurity;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;

import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import jakarta.annotation.security.PermitAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.Advisor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;
import org.springframework.security.config.annotation.method.configuration.EnableGlobalMethodSecurity;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

class MethodSecurityTests {

	@ParameterizedTest
	@ValueSource(strings = { "eager", "lazy", "prototype" })
	void saysEnforcedExactlyWhereACallIsRefused(String life) {
		try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
			context.register(PreAndJsr250.class);
			context.registerBean("pages", Pages.class, (definition) -> {
				definition.setLazyInit(life.equals("lazy"));
				definition.setScope(life.equals("prototype") ? life : "singleton");
			});
			context.refresh();
			MethodSecurity security = MethodSecurity.of(context, "pages");
			assertThat(context.getBeanFactory().containsSingleton("pages")).isEqualTo(life.equals("eager"));
			expect(context, security, "ofClass", "@PreAuthorize(\"hasRole('CLASS')\")", null);
			expect(context, security, "composed", "@PreAuthorize(\"hasRole('X')\")", null);
			expect(context, security, "competing", "@PreAuthorize", "compete");
			expect(context, security, "sealed", "@PreAuthorize(\"hasRole('CLASS')\")", "is final");
			expect(context, security, "shared", "@PreAuthorize(\"hasRole('CLASS')\")", "is static");
			expect(context, security, "inherited", "@PreAuthorize(\"hasRole('CLASS')\")", "inherits");
			assertThat(security.on(method("several"))).extracting((check) -> check.text() + " " + check.state())
				.containsExactly("@PreAuthorize(\"hasRole('CLASS')\") ENFORCED", "@Secured(\"A\", \"B\") IGNORED",
						"@PermitAll ENFORCED");
			assertThat(security.on(method("several")).get(1).reason()).contains("securedEnabled = true");
			assertThat(security.hasCustomAdvisor(method("ofClass"))).isFalse();
		}
	}

	@Test
	void namesWhatIsMissing() {
		try (var off = new AnnotationConfigApplicationContext(Pages.class);
				var parent = new AnnotationConfigApplicationContext(PreAndJsr250.class);
				var child = new AnnotationConfigApplicationContext()) {
			child.setParent(parent);
			child.register(Pages.class);
			child.refresh();
			parent.getBeanFactory().registerSingleton("pages", new Pages());
			Map.of(off, "there is no @EnableMethodSecurity", child, "child context", parent, "no proxy")
				.forEach((context, reason) -> expect(context, MethodSecurity.of(context, "pages"), "composed",
						"@PreAuthorize(\"hasRole('X')\")", reason));
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { OwnAdvisor.class, Legacy.class })
	void findsOtherAdvisors(Class<?> configuration) {
		try (var context = new AnnotationConfigApplicationContext(configuration, Pages.class)) {
			MethodSecurity security = MethodSecurity.of(context, context.getBean("pages"));
			expect(context, security, "ofClass", "@PreAuthorize(\"hasRole('CLASS')\")", null);
			assertThat(security.hasCustomAdvisor(method("ofClass"))).isTrue();
			assertThat(security.hasCustomAdvisor(method("sealed"))).isFalse();
		}
	}

	private static void expect(ApplicationContext context, MethodSecurity security, String name, String text,
			String reason) {
		List<Check> checks = security.on(method(name));
		assertThat(checks).extracting(Check::text).containsExactly(text);
		assertThat(String.valueOf(checks.get(0).reason())).contains(String.valueOf(reason));
		Throwable refusal = catchThrowable(() -> method(name).invoke(context.getBean("pages")));
		assertThat(checks.get(0).state()).as(name).isEqualTo((refusal != null) ? State.ENFORCED : State.IGNORED);
	}

	private static Method method(String name) {
		return ClassUtils.getMethod(Pages.class, name);
	}

	@EnableMethodSecurity(jsr250Enabled = true)
	static class PreAndJsr250 {

	}

	@SuppressWarnings("deprecation")
	@EnableGlobalMethodSecurity(prePostEnabled = true)
	static class Legacy {

	}

	@EnableMethodSecurity(prePostEnabled = false)
	static class OwnAdvisor {

		@Bean
		@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
		static Advisor own() {
			return AuthorizationManagerBeforeMethodInterceptor.preAuthorize();
		}

	}

	@Retention(RetentionPolicy.RUNTIME)
	@PreAuthorize("hasRole('{value}')")
	@interface Needs {

		String value();

	}

	static class Base {

		public void inherited() {
		}

	}

	@Component("pages")
	@PreAuthorize("hasRole('CLASS')")
	static class Pages extends Base {

		public void ofClass() {
		}

		@Needs("X")
		public void composed() {
		}

		@Needs("X")
		@PreAuthorize("permitAll")
		public void competing() {
		}

		public final void sealed() {
		}

		public static void shared() {
		}

		@Secured({ "A", "B" })
		@PermitAll
		public void several() {
		}

	}

}
