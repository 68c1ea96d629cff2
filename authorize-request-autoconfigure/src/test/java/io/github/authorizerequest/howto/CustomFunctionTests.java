package io.github.authorizerequest.howto;

import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;

import org.springframework.expression.EvaluationContext;
import org.springframework.expression.spel.support.StandardEvaluationContext;
import org.springframework.security.access.expression.SecurityExpressionOperations;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authorization.DefaultAuthorizationManagerFactory;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebSecurityExpressionRoot;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

class CustomFunctionTests {

	@Test
	void aRuleHasTheFunctionTheVariableAndTheHierarchy() {
		try (App app = App.of(ShopExpressions.class, StockController.class)
			.with("authorize-request.role-hierarchy=ADMIN > USER")
			.start()) {
			app.guards("/stock", "alice@example.com as USER", "alice@example.org as USER");
			app.guards("/stock", "bob@example.com as ADMIN", "bob@example.com as GUEST");
		}
	}

	@Test
	void overridingCreateSecurityExpressionRootHasNoEffect() {
		assertThat(App.of(RootOnly.class, StockController.class).refusal()).contains("worksAt", "no such function");
	}

	static class ShopRoot extends WebSecurityExpressionRoot {

		ShopRoot(Supplier<? extends Authentication> caller, RequestAuthorizationContext request) {
			super(caller, request);
		}

		public boolean worksAt(String domain) {
			return getAuthentication().getName().endsWith("@" + domain);
		}

	}

	@Component
	static class ShopExpressions extends DefaultHttpSecurityExpressionHandler {

		ShopExpressions(RoleHierarchy hierarchy) {
			var factory = new DefaultAuthorizationManagerFactory<RequestAuthorizationContext>();
			factory.setRoleHierarchy(hierarchy);
			setAuthorizationManagerFactory(factory);
		}

		@Override
		public EvaluationContext createEvaluationContext(Supplier<? extends Authentication> caller,
				RequestAuthorizationContext request) {
			var root = new ShopRoot(caller, request);
			root.setAuthorizationManagerFactory(getAuthorizationManagerFactory());
			root.setPermissionEvaluator(getPermissionEvaluator());
			var context = (StandardEvaluationContext) super.createEvaluationContext(caller, request);
			context.setRootObject(root);
			context.setVariable("company", "example.com");
			return context;
		}

	}

	@RestController
	static class StockController {

		@AuthorizeRequest("hasRole('USER') and worksAt(#company)")
		@GetMapping("/stock")
		String stock() {
			return Handlers.ran();
		}

	}

	static class RootOnly extends DefaultHttpSecurityExpressionHandler {

		@Override
		protected SecurityExpressionOperations createSecurityExpressionRoot(Authentication caller,
				RequestAuthorizationContext request) {
			return new ShopRoot(() -> caller, request);
		}

	}

}
