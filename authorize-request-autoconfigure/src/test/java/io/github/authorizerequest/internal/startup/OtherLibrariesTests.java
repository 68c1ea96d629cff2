package io.github.authorizerequest.internal.startup;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.grpc.stub.StreamObserver;
import jakarta.jws.WebService;
import jakarta.ws.rs.GET;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.ai.mcp.annotation.McpComplete;
import org.springframework.ai.mcp.annotation.McpPrompt;
import org.springframework.ai.mcp.annotation.McpResource;
import org.springframework.ai.mcp.annotation.McpTool;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.jmx.export.MBeanExporter;
import org.springframework.jmx.export.annotation.ManagedOperation;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Methods that another library opens to callers, who would never meet a rule.
 */
@ExtendWith(OutputCaptureExtension.class)
class OtherLibrariesTests {

	@Test
	void aHandlerThatIsAlsoAToolIsRefused() {
		assertThat(App.of(RuledTool.class).refusal()).startsWith("1 @")
			.contains("RuledTool#salaries (@McpTool)", "this call would pass it by");
	}

	@Test
	void eachKindUnderAClassRuleIsRefused() {
		assertThat(App.of(Mixed.class).refusal()).startsWith("6 @").doesNotContain("@ManagedOperation");
		assertThat(App.of(Mixed.class, MBeanExporter.class).refusal()).startsWith("7 @")
			.contains("#tool (@Tool)", "#resource (@McpResource)", "#prompt (@McpPrompt)", "#complete (@McpComplete)",
					"#rest (@GET)", "#operation (@ManagedOperation)", "#rpc (gRPC)");
	}

	@Test
	void anAnnotationOnATypeOpensThePublicMethodsOfThatType() {
		assertThat(App.of(SoapClass.class, SoapImplementation.class).refusal()).startsWith("2 @")
			.contains("SoapClass#call (@WebService)", "SoapImplementation#call (@WebService)");
	}

	@Test
	void aToolThatMethodSecurityGuardsIsAccepted() {
		try (App app = App.of(GuardedTool.class, Enabled.class).serve()) {
			app.guards("/salaries", "ADMIN", "USER");
		}
	}

	@Test
	void theReportDoesNotAdviseARenamingThatWouldBeRefused(CapturedOutput output) {
		App.of(SecuredTool.class, SecuredClass.class, Enabled.class)
			.with("authorize-request.unannotated=report")
			.start()
			.close();
		String[] report = output.toString().split("These cannot be renamed");
		assertThat(report[0]).contains("can be renamed", "SecuredTool#plain", "SecuredTool#open")
			.doesNotContain("#salaries", "SecuredClass");
		assertThat(report[1])
			.contains("also guards SecuredTool#salaries (@McpTool)", "also guards SecuredClass#tool (@Tool)")
			.doesNotContain("#guarded");
	}

	@EnableMethodSecurity
	static class Enabled {

	}

	@RestController
	static class RuledTool {

		@AuthorizeRequest("hasRole('ADMIN')")
		@McpTool
		@GetMapping("/salaries")
		public String salaries() {
			return Handlers.ran();
		}

	}

	static class GuardedTool extends RuledTool {

		@Override
		@PreAuthorize("hasRole('ADMIN')")
		public String salaries() {
			return Handlers.ran();
		}

	}

	@RestController
	@AuthorizeRequest("hasRole('ADMIN')")
	static class Mixed {

		@GetMapping("/page")
		public void page() {
		}

		@Tool
		void tool() {
		}

		@McpResource(uri = "notes://all")
		void resource() {
		}

		@McpPrompt
		void prompt() {
		}

		@McpComplete
		void complete() {
		}

		@GET
		public void rest() {
		}

		@ManagedOperation
		public void operation() {
		}

		public void rpc(String request, StreamObserver<String> answers) {
		}

	}

	@RestController
	@WebService
	@AuthorizeRequest("hasRole('ADMIN')")
	static class SoapClass {

		@GetMapping("/class")
		void page() {
		}

		public void call() {
		}

	}

	@WebService
	interface Soap {

		void call();

	}

	@RestController
	@AuthorizeRequest("hasRole('ADMIN')")
	static class SoapImplementation implements Soap {

		@GetMapping("/implementation")
		public void page() {
		}

		@Override
		public void call() {
		}

	}

	@RestController
	static class SecuredTool {

		@PreAuthorize("hasRole('ADMIN')")
		@McpTool
		@GetMapping("/salaries")
		public void salaries() {
		}

		@PreAuthorize("permitAll")
		@McpTool
		@GetMapping("/open")
		public void open() {
		}

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping("/plain")
		public void plain() {
		}

	}

	@RestController
	@PreAuthorize("hasRole('ADMIN')")
	static class SecuredClass {

		@GetMapping("/page")
		public void page() {
		}

		@Tool
		public void tool() {
		}

		@PreAuthorize("hasRole('ADMIN')")
		@Tool
		public void guarded() {
		}

	}

}
