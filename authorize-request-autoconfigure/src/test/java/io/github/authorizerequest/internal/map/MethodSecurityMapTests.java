package io.github.authorizerequest.internal.map;

import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import jakarta.annotation.security.DenyAll;
import jakarta.annotation.security.RolesAllowed;
import org.aopalliance.intercept.MethodInvocation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Primary;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.expression.DenyAllPermissionEvaluator;
import org.springframework.security.access.expression.method.DefaultMethodSecurityExpressionHandler;
import org.springframework.security.access.expression.method.MethodSecurityExpressionHandler;
import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;
import org.springframework.security.access.prepost.PostAuthorize;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.authorization.AuthorizationManagerFactory;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.authorization.SingleResultAuthorizationManager;
import org.springframework.security.config.ObjectPostProcessor;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static io.github.authorizerequest.internal.map.Maps.reach;
import static io.github.authorizerequest.internal.map.Maps.route;
import static org.assertj.core.api.Assertions.assertThat;

class MethodSecurityMapTests {

	@Test
	void countsEachEnforcedAnnotationInCellsAndColumns() {
		try (App app = App.of(Everything.class, Clinic.class, Roles.class)
			.with("authorize-request.role-hierarchy=BOSS > VET")
			.start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(app.bean(Roles.class).calls).isZero();
			assertThat(map.callers()).containsExactly("anonymous", "authenticated", "BOSS", "OWNER", "VET", "read");
			assertThat(reach(map, "/field")).isEqualTo("OWNER");
			assertThat(reach(map, "/static")).isEqualTo("BOSS VET");
			assertThat(reach(map, "/secured")).isEqualTo("BOSS VET read");
			assertThat(reach(map, "/several")).isEqualTo("BOSS VET");
			assertThat(reach(map, "/closed")).isEmpty();
			assertThat(reach(map, "/bean")).isEqualTo("BOSS? VET?");
			assertThat(route(map, "/field").access().get("VET"))
				.isEqualTo(new Access(Verdict.ALLOWED, Verdict.ALLOWED, Verdict.DENIED));
			assertThat(route(map, "/several").methodSecurity())
				.isEqualTo("@PreAuthorize(\"authenticated\") and @RolesAllowed(\"VET\")");
			assertThat(route(map, "/secured").methodSecurity()).isEqualTo("@Secured(\"ROLE_VET\", \"read\")");
			app.guards("/field", "OWNER", "VET");
			app.guards("/static", "BOSS", "OWNER");

			Stream.of("/after", "/broken")
				.forEach((path) -> assertThat(route(map, path).access().values()).extracting(Access::verdict)
					.containsOnly(Verdict.DEPENDS));
			assertThat(route(map, "/broken").note()).contains("cannot be parsed");

			assertThat(reach(map, "/final")).isEqualTo(String.join(" ", map.callers()));
			assertThat(route(map, "/final").methodSecurity()).isNull();
			assertThat(route(map, "/final").note())
				.startsWith("@PreAuthorize(\"denyAll\") is not enforced: the method is final");
			app.allows(App.ANONYMOUS, "/final");
		}
	}

	@Test
	void showsARouteAsOpenWithoutTheEnablingAnnotation() {
		try (App app = App.of(Clinic.class, Roles.class).start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(reach(map, "/field")).isEqualTo("anonymous authenticated");
			assertThat(route(map, "/field").note()).contains("there is no @EnableMethodSecurity");
			app.allows(App.ANONYMOUS, "/field");
		}
	}

	@Test
	void isNoRuleForTheUnannotatedPolicy() {
		try (App app = App.of(Everything.class, Clinic.class, Roles.class)
			.with("authorize-request.unannotated=deny")
			.start()) {
			assertThat(route(app.rules().accessMap(), "/field").access().get("OWNER"))
				.isEqualTo(new Access(Verdict.ALLOWED, Verdict.DENIED, Verdict.ALLOWED));
			app.denies("OWNER", "/field");
		}
	}

	@ParameterizedTest
	@ValueSource(classes = { OwnHandler.class, OwnManager.class })
	void dependsWhereTheApplicationChangesTheMeaning(Class<?> change) {
		try (App app = App.of(Everything.class, change, Clinic.class, Roles.class).start()) {
			Route route = route(app.rules().accessMap(Maps.callers("OWNER", "VET")), "/field");
			assertThat(route.access().values()).extracting(Access::verdict).containsOnly(Verdict.DEPENDS);
			assertThat(route.note()).contains("cannot be judged: the application");
		}
	}

	@Test
	void readsTheHierarchyAndTheEvaluatorOfSpringsOwnHandler() {
		try (App app = App.of(Everything.class, SpringsHandler.class, Clinic.class, Roles.class).start()) {
			assertThat(reach(app.rules().accessMap(), "/static")).isEqualTo("OWNER VET");
			assertThat(reach(app.rules().accessMap(Maps.callers("owen as VET", "mallory as VET")), "/permission"))
				.isEqualTo("owen as VET");
			app.guards("/static", "OWNER", "-");
			app.guards("/permission", "owen as VET", "mallory as VET");
		}
	}

	@Test
	void usesTheFactoryOfMethodSecurityAndNotThatOfUrlRules() {
		try (App app = App.of(Everything.class, Factories.class, Clinic.class, Roles.class).start()) {
			AccessMap map = app.rules().accessMap();
			assertThat(reach(map, "/static")).isEqualTo("OWNER VET");
			assertThat(reach(map, "/several")).isEqualTo("VET");
			app.guards("/static", "OWNER", "-");
			app.guards("/several", "VET", "OWNER");
		}
	}

	@EnableMethodSecurity(securedEnabled = true, jsr250Enabled = true)
	static class Everything {

	}

	static class OwnHandler {

		@Bean
		static MethodSecurityExpressionHandler handler() {
			return new DefaultMethodSecurityExpressionHandler() {
			};
		}

	}

	static class SpringsHandler {

		@Bean
		@SuppressWarnings("deprecation")
		static MethodSecurityExpressionHandler handler() {
			DefaultMethodSecurityExpressionHandler handler = new DefaultMethodSecurityExpressionHandler();
			handler.setRoleHierarchy(RoleHierarchyImpl.fromHierarchy("ROLE_OWNER > ROLE_VET"));
			handler.setPermissionEvaluator(new DenyAllPermissionEvaluator() {
				@Override
				public boolean hasPermission(Authentication caller, Object target, Object permission) {
					return caller.getName().equals("owen");
				}
			});
			return handler;
		}

	}

	static class OwnManager {

		@Bean
		@Primary
		static ObjectPostProcessor<AuthorizationManager<MethodInvocation>> open() {
			return new ObjectPostProcessor<>() {

				@Override
				@SuppressWarnings("unchecked")
				public <O extends AuthorizationManager<MethodInvocation>> O postProcess(O manager) {
					return (O) SingleResultAuthorizationManager.<MethodInvocation>permitAll();
				}

			};
		}

	}

	static class Factories {

		@Bean
		static AuthorizationManagerFactory<MethodInvocation> forMethods() {
			DefaultAuthorizationManagerFactory<MethodInvocation> factory = new DefaultAuthorizationManagerFactory<>();
			factory.setRoleHierarchy(RoleHierarchyImpl.fromHierarchy("ROLE_OWNER > ROLE_VET"));
			return factory;
		}

		@Bean
		static AuthorizationManagerFactory<RequestAuthorizationContext> forUrls() {
			return new DefaultAuthorizationManagerFactory<>();
		}

	}

	@Component("roles")
	public static class Roles {

		public static final String VET = "VET";

		public final String OWNER = "ROLE_OWNER";

		int calls;

		public boolean check() {
			return ++this.calls > 0;
		}

	}

	@RestController
	static class Clinic {

		@PreAuthorize("hasRole(@roles.OWNER)")
		@GetMapping("/field")
		String field() {
			return Handlers.ran();
		}

		@PreAuthorize("hasRole(T(io.github.authorizerequest.internal.map.MethodSecurityMapTests$Roles).VET)")
		@GetMapping("/static")
		String constant() {
			return Handlers.ran();
		}

		@Secured({ "ROLE_VET", "read" })
		@GetMapping("/secured")
		void secured() {
		}

		@PreAuthorize("authenticated")
		@RolesAllowed("VET")
		@GetMapping("/several")
		String several() {
			return Handlers.ran();
		}

		@PreAuthorize("hasPermission('pets', 'read')")
		@GetMapping("/permission")
		String permission() {
			return Handlers.ran();
		}

		@DenyAll
		@GetMapping("/closed")
		void closed() {
		}

		@PreAuthorize("@roles.check() and hasRole('VET')")
		@GetMapping("/bean")
		void bean() {
		}

		@PostAuthorize("permitAll")
		@GetMapping("/after")
		void after() {
		}

		@PreAuthorize("hasRole('VET'")
		@GetMapping("/broken")
		void broken() {
		}

		@PreAuthorize("denyAll")
		@GetMapping("/final")
		final String sealed() {
			return Handlers.ran();
		}

	}

}
