package io.github.authorizerequest.internal.handlers;

import io.github.authorizerequest.internal.handlers.UnannotatedFixtures.Forgotten;
import io.github.authorizerequest.internal.handlers.UnannotatedFixtures.Functional;
import io.github.authorizerequest.internal.handlers.UnannotatedFixtures.Marked;
import io.github.authorizerequest.internal.startup.LateHandlers;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.Reports;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.error.ErrorPage;
import org.springframework.boot.web.error.ErrorPageRegistrar;
import org.springframework.boot.web.error.ErrorPageRegistry;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class UnannotatedTests {

	@Test
	void byDefaultUrlRulesAloneDecide(CapturedOutput output) {
		try (App app = App.of(Forgotten.class, Functional.class).start()) {
			app.allows(App.ANONYMOUS, "/forgotten");
			assertThat(output).doesNotContain("WARN");
		}
	}

	@Test
	void reportListsWhatDenyWouldClose(CapturedOutput output) {
		try (App app = App.of(Forgotten.class, Reports.class).with("authorize-request.unannotated=report").start()) {
			app.allows(App.ANONYMOUS, "/forgotten");
			assertThat(output)
				.contains("would close them.",
						"neither a rule nor method security (1):\n    Forgotten#forgotten (GET /forgotten)")
				.doesNotContain("Reports", "BasicErrorController", "Functional routes");
		}
	}

	@Test
	void denyClosesItAndLeavesTheFrameworksAlone(CapturedOutput output) {
		try (App app = App.of(Forgotten.class, Marked.class, Functional.class, ErrorPages.class)
			.with("authorize-request.unannotated=deny")
			.serveAll()) {
			app.denies("ADMIN", "/forgotten");
			app.denies(App.ANONYMOUS, "/forgotten");
			app.allows(App.ANONYMOUS, "/marked");
			app.allows(App.ANONYMOUS, "/functional");
			app.stops(200, App.ANONYMOUS, "OPTIONS /forgotten");
			app.stops(200, App.ANONYMOUS, "/actuator/health");
			app.stops(200, App.ANONYMOUS, "/v3/api-docs");
			assertThat(app.stops(405, App.ANONYMOUS, "POST /marked").body()).contains("Method Not Allowed");
			assertThat(app.stops(404, App.ANONYMOUS, "/missing").body()).isEqualTo("not here");
			app.denies("ADMIN", "/not-found");
			assertThat(output).contains("Functional routes cannot carry");
		}
	}

	@Test
	void failListsThemAllAndAdvisesOnce(CapturedOutput output) {
		assertThat(App.of(Forgotten.class, ErrorPages.class, Marked.class)
			.with("authorize-request.unannotated=fail")
			.refusal())
			.startsWith("2 handlers have no rule, and authorize-request.unannotated is fail:\n\n"
					+ "    ErrorPages#notFound (* /not-found)\n    Forgotten#forgotten (GET /forgotten)");
		assertThat(output).containsOnlyOnce("permitAll")
			.containsSubsequence("Action:", "permitAll")
			.doesNotContain("enforce");
	}

	@Test
	void aLateHandlerIsNotExemptByAnothersErrorPath() throws Exception {
		try (App app = App.of().with("authorize-request.unannotated=deny").start()) {
			RequestMappingHandlerMapping mapping = app.context()
				.getBean("requestMappingHandlerMapping", RequestMappingHandlerMapping.class);
			mapping.registerMapping(
					RequestMappingInfo.paths("/forgotten").options(mapping.getBuilderConfiguration()).build(),
					new Forgotten(), Forgotten.class.getDeclaredMethod("forgotten"));
			app.denies("ADMIN", "/forgotten");
		}
	}

	@Test
	void failShowsFaultyRulesToo(CapturedOutput output) {
		assertThat(App.of(Forgotten.class, Reports.class)
			.with("authorize-request.unannotated=fail", "authorize-request.known-roles=MANAGERS")
			.refusal()).containsSubsequence("1 @AuthorizeRequest rule cannot be enforced:", "did you mean MANAGERS?",
					"1 handler has no rule", "Forgotten#forgotten");
		assertThat(output).containsSubsequence("Action:", "Correct each", "permitAll");
	}

	@Test
	void failDeniesOneRegisteredLater() {
		try (App app = App.of(Marked.class, OwnErrorController.class)
			.with("authorize-request.unannotated=fail", "spring.web.error.path=/oops")
			.start()) {
			LateHandlers.register(app, "/late", new Forgotten(), "forgotten");
			app.denies("ADMIN", "/late");
			app.allows(App.ANONYMOUS, "/oops");
		}
	}

	@Test
	void anExemptPackageNeedsNoRuleButKeepsThoseItHas() {
		try (App app = App.of(Forgotten.class, Reports.class)
			.with("authorize-request.unannotated=fail", "authorize-request.exempt-packages=io.github")
			.start()) {
			app.allows(App.ANONYMOUS, "/forgotten");
			app.denies("USER", "/reports");
		}
		assertThat(App.of(Forgotten.class)
			.with("authorize-request.unannotated=fail", "authorize-request.exempt-packages=io.git")
			.refusal()).contains("Forgotten");
	}

	@RestController
	static class OwnErrorController implements ErrorController {

		@RequestMapping("/oops")
		String error() {
			return Handlers.ran();
		}

	}

	@RestController
	static class ErrorPages implements ErrorPageRegistrar {

		@Override
		public void registerErrorPages(ErrorPageRegistry registry) {
			registry.addErrorPages(new ErrorPage(HttpStatus.NOT_FOUND, "/not-found"));
		}

		@RequestMapping("/not-found")
		String notFound() {
			return "not here";
		}

	}

}
