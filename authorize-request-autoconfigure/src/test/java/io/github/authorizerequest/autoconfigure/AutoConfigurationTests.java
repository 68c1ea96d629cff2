package io.github.authorizerequest.autoconfigure;

import java.lang.reflect.Method;
import java.time.Duration;
import java.time.Period;
import java.time.Year;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Reports;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.Advisor;
import org.springframework.aop.interceptor.SimpleTraceInterceptor;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.generate.NameGenerator;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Role;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.javapoet.ClassName;
import org.springframework.security.access.expression.SecurityExpressionRoot;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.servlet.config.annotation.EnableWebMvc;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;

import static org.assertj.core.api.Assertions.assertThat;

class AutoConfigurationTests {

	private static final AutoConfigurations OURS = AutoConfigurations.of(
			AuthorizeRequestPropertiesAutoConfiguration.class, AuthorizeRequestAutoConfiguration.class,
			UnenforcedRulesAutoConfiguration.class);

	@ParameterizedTest
	@ValueSource(classes = { WithEnableWebMvc.class, WithSupport.class })
	void reachesAnApplicationsOwnMvcConfiguration(Class<?> configuration) {
		try (App app = App.of(Reports.class, configuration).start()) {
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "org.springframework.boot.actuate", "io.micrometer.core", "org.springdoc" })
	void worksWithoutAnOptionalLibrary(String missing) {
		try (App app = App.of(Reports.class).without(missing).start()) {
			app.guards("/reports", "MANAGER", "USER");
		}
	}

	@Test
	void outsideAWebApplicationOnlyTheHierarchyIsMade() {
		new ApplicationContextRunner().withConfiguration(OURS)
			.withBean(Reports.class)
			.withPropertyValues("authorize-request.role-hierarchy=A > B")
			.run((context) -> assertThat(context).hasSingleBean(RoleHierarchy.class)
				.doesNotHaveBean(AuthorizeRequestRules.class));
	}

	@Test
	void aReactiveApplicationStartsOnlyWithoutRules() {
		ReactiveWebApplicationContextRunner runner = new ReactiveWebApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(UnenforcedRulesAutoConfiguration.class));
		runner.run((context) -> assertThat(context).hasNotFailed());
		runner.withBean(Reports.class)
			.run((context) -> assertThat(context).getFailure()
				.hasMessageContaining("Reports#reports")
				.hasMessageContaining("reactive application"));
		runner.withBean(Reports.class)
			.withPropertyValues("authorize-request.enabled=false")
			.run((context) -> assertThat(context).hasNotFailed());
	}

	@Test
	void aRuleWithoutSpringSecurityStopsStartUp() {
		new WebApplicationContextRunner().withConfiguration(OURS)
			.withClassLoader(new FilteredClassLoader("org.springframework.security"))
			.withBean(Reports.class)
			.run((context) -> assertThat(context).getFailure().hasMessageContaining("Spring Security is missing"));
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void createsNoBeanBeforeThePostProcessorsAreReady(CapturedOutput output) {
		try (App app = App.of(Reports.class, WithAdvisor.class)
			.with("authorize-request.role-hierarchy=ADMIN > MANAGER")
			.serve()) {
			app.guards("/reports", "ADMIN", "USER");
			assertThat(output).doesNotContain("not eligible");
		}
	}

	@Test
	void hintsCoverWhatRulesReachByReflection() throws Exception {
		GenericApplicationContext context = new GenericApplicationContext();
		context.registerBean(Hinted.class);
		context.registerBean(Notes.class);
		context.registerBean("orders", ArrayDeque.class);
		context.registerBean("my.bean", BitSet.class);
		context.registerBean("unused", TreeMap.class);
		GenerationContext generation = new DefaultGenerationContext(new NameGenerator(ClassName.get(getClass())),
				new InMemoryGeneratedFiles());
		new ApplicationContextAotGenerator().processAheadOfTime(context, generation);
		RuntimeHints hints = generation.getRuntimeHints();
		new RuleRuntimeHints().registerHints(hints, null);
		for (Method method : List.of(ArrayDeque.class.getMethod("isEmpty"), BitSet.class.getMethod("isEmpty"),
				Math.class.getMethod("random"), Year.class.getMethod("now"),
				Note.class.getMethod("isShared", int.class), Owner.class.getMethod("name"),
				Period.class.getMethod("negated"), Duration.class.getMethod("negated"),
				SecurityExpressionRoot.class.getMethod("hasRole", String.class),
				Authentication.class.getMethod("getPrincipal"), HttpServletRequest.class.getMethod("getMethod"))) {
			assertThat(RuntimeHintsPredicates.reflection().onMethodInvocation(method)).as("%s", method).accepts(hints);
		}
		assertThat(RuntimeHintsPredicates.reflection().onMethodInvocation(TreeMap.class.getMethod("size")))
			.rejects(hints);
		assertThat(RuntimeHintsPredicates.proxies().forInterfaces(HttpServletRequest.class)).accepts(hints);
		assertThat(RuntimeHintsPredicates.resource()
			.forResource("io/github/authorizerequest/internal/endpoint/access-page.html")).accepts(hints);
	}

	@AuthorizeRequest("@orders.isEmpty() or @'my.bean'.empty or T(Math).random() > 1 or T(java.time.Year).now().leap or principal == 'a@b.c' or #wait.negated().zero")
	static class Hinted {

		void classRule(Duration wait) {
		}

	}

	abstract static class Resource<T> {

		@AuthorizeRequest("#note.owner.name == 'a' or #note.isShared(1) or #age.negated().zero")
		void save(@RequestBody T note, @PathVariable("age") Period period, TreeMap<String, String> unnamed) {
		}

	}

	static class Notes extends Resource<Note> {

	}

	public record Note(Owner owner) {

		public boolean isShared(int times) {
			return times > 0;
		}

	}

	public record Owner(String name) {
	}

	@EnableMethodSecurity
	static class WithAdvisor {

		@Bean
		@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
		Advisor audit() {
			return new NameMatchMethodPointcutAdvisor(new SimpleTraceInterceptor());
		}

	}

	@Configuration(proxyBeanMethods = false)
	@EnableWebMvc
	static class WithEnableWebMvc {

	}

	@Configuration(proxyBeanMethods = false)
	static class WithSupport extends WebMvcConfigurationSupport {

	}

}
