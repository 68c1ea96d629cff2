package io.github.authorizerequest.internal.language;

import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Page;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.expression.AbstractSecurityExpressionHandler;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.authorization.AuthorizationManagerFactories;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.config.annotation.authorization.EnableMultiFactorAuthentication;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
@SuppressWarnings("deprecation")
class HierarchyTests {

	private static final String LOST = "Rules do not see the application's role hierarchy";

	private static final RoleHierarchy HIERARCHY = RoleHierarchyImpl.fromHierarchy("ROLE_ADMIN > ROLE_USER");

	@Test
	void warnsOfAWebHandlerThatWasNotGivenTheHierarchy(CapturedOutput output) {
		try (App app = forUsers().with("authorize-request.role-hierarchy=ADMIN > USER")
			.withBean("handler", DefaultHttpSecurityExpressionHandler.class, new DefaultHttpSecurityExpressionHandler())
			.start()) {
			app.guards("/page", "USER", "ADMIN");
			app.rules().access("hasRole('OTHER')");
		}
		assertThat(output.getAll()).containsOnlyOnce(LOST).contains("handler.setRoleHierarchy(roleHierarchy);");
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void isSilentOnceTheWebHandlerHasIt(boolean throughAFactory, CapturedOutput output) {
		DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
		give(handler, throughAFactory);
		try (App app = forUsers().withBean("hierarchy", RoleHierarchy.class, HIERARCHY)
			.withBean("handler", DefaultHttpSecurityExpressionHandler.class, handler)
			.start()) {
			app.guards("/page", "ADMIN", "GUEST");
		}
		assertThat(output).doesNotContain(LOST);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void warnsOfAHierarchyThatOnlyMethodSecurityHasUntilItIsABean(boolean throughAFactory, CapturedOutput output) {
		DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
		forUsers().withBean("methods", MethodSecurityExpressionHandler.class, handler).start().close();
		give(handler, throughAFactory);
		try (App app = forUsers().withBean("methods", MethodSecurityExpressionHandler.class, handler)
			.withBean("hierarchy", RoleHierarchy.class, HIERARCHY)
			.start()) {
			app.guards("/page", "ADMIN", "GUEST");
		}
		assertThat(output).doesNotContain(LOST);
		try (App app = forUsers().withBean("methods", MethodSecurityExpressionHandler.class, handler).start()) {
			app.guards("/page", "USER", "ADMIN");
		}
		assertThat(output).contains(LOST, "only on the MethodSecurityExpressionHandler", "@Bean static RoleHierarchy");
	}

	@Test
	void warnsOfTheFactoryForSeveralFactorsUntilItIsGivenTheHierarchy(CapturedOutput output) {
		String[] settings = { "rule=hasRole('USER')", "authorize-request.role-hierarchy=ADMIN > USER" };
		try (App app = App.of(Page.class, MendedFactory.class).with(settings).start()) {
			app.guards("/page", "ADMIN,FACTOR_OTT", "GUEST,FACTOR_OTT");
		}
		assertThat(output).doesNotContain(LOST);
		try (App app = App.of(Page.class, TwoFactors.class).with(settings).start()) {
			app.guards("/page", "USER,FACTOR_OTT", "ADMIN,FACTOR_OTT");
		}
		assertThat(output).contains(LOST, "factory.setRoleHierarchy(roleHierarchy);");
	}

	@Test
	void aKnownAuthorityInTheHierarchyIsCarriedByTheRolesAboveIt(CapturedOutput output) {
		try (App app = App.of(Page.class)
			.with("rule=hasAuthority('doc:read')", "authorize-request.role-hierarchy=ADMIN > doc:write > doc:read",
					"authorize-request.known-authorities=doc:read, doc:write")
			.start()) {
			app.guards("/page", "ADMIN", "USER");
			app.guards("/page", "doc:write", "ROLE_doc:write");
			assertThat(app.rules().accessMap().callers()).containsExactlyInAnyOrder("anonymous", "authenticated",
					"ADMIN", "doc:read", "doc:write");
		}
		assertThat(output).doesNotContain("Check the rule");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			hasAuthority('doc:read') | `` | `` | the role ROLE_doc:read
			hasAuthority('doc:read') | doc:read | ADMIN,doc:read | the role ROLE_doc:read
			hasRole('doc:read') | doc:read | `` | the authority doc:read
			""")
	void warnsOfANameThatTheHierarchyTakesTheOtherWay(String rule, String authorities, String roles, String taken,
			CapturedOutput output) {
		try (App app = App.of(Page.class)
			.with("rule=" + rule, "authorize-request.role-hierarchy=ADMIN > doc:read",
					"authorize-request.known-authorities=" + authorities, "authorize-request.known-roles=" + roles)
			.start()) {
			app.guards("/page", "doc:read,ROLE_doc:read", "ADMIN");
		}
		assertThat(output).contains("in authorize-request.role-hierarchy this name is " + taken);
	}

	private static App forUsers() {
		return App.of(Page.class).with("rule=hasRole('USER')");
	}

	private static <T> void give(AbstractSecurityExpressionHandler<T> handler, boolean throughAFactory) {
		if (throughAFactory) {
			DefaultAuthorizationManagerFactory<T> factory = new DefaultAuthorizationManagerFactory<>();
			factory.setRoleHierarchy(HIERARCHY);
			handler.setAuthorizationManagerFactory(factory);
		}
		else {
			handler.setRoleHierarchy(HIERARCHY);
		}
	}

	@Configuration(proxyBeanMethods = false)
	@EnableMultiFactorAuthentication(authorities = "FACTOR_OTT")
	static class TwoFactors {

	}

	@Configuration(proxyBeanMethods = false)
	static class MendedFactory {

		@Bean
		AuthorizationManagerFactory<Object> factory(RoleHierarchy roleHierarchy) {
			DefaultAuthorizationManagerFactory<Object> factory = AuthorizationManagerFactories.multiFactor()
				.requireFactors("FACTOR_OTT")
				.build();
			factory.setRoleHierarchy(roleHierarchy);
			return factory;
		}

	}

	@Test
	void aChainOfTwoThousandRolesIsReadAndItsCycleIsFound() {
		String chain = IntStream.range(0, 2000).mapToObj((i) -> "R" + i).collect(Collectors.joining(" > "));
		try (App app = App.of(Lowest.class).with("authorize-request.role-hierarchy=" + chain).start()) {
			app.guards("/lowest", "ROLE_R0", "USER");
		}
		assertThat(App.of(Lowest.class).with("authorize-request.role-hierarchy=" + chain + " > R1998").refusal())
			.contains("cycle: ", "R1999 > ");
	}

	@RestController
	static class Lowest {

		@AuthorizeRequest("hasRole('R1999')")
		@GetMapping("/lowest")
		String lowest() {
			return Handlers.ran();
		}

	}

}
