package io.github.authorizerequest.benchmarks;

import java.nio.charset.StandardCharsets;
import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.HttpStatus;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.util.Assert;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.context.request.async.WebAsyncUtils;

/**
 * Rules on arguments, with the work of Spring's adapter, which resolves those for any
 * handler. The handlers without a rule show how much that is.
 */
@SuppressWarnings("NullAway.Init")
public class WholeCallBenchmark extends Measured {

	private static final String RULE = "hasRole('USER') and #note.owner == authentication.name";

	private static final byte[] BODY = "{\"owner\":\"alice\"}".getBytes(StandardCharsets.UTF_8);

	@Param({ "/none/body", "/ours/body", "/pre/body", "/none/order/42", "/ours/order/42", "/pre/order/42" })
	public String path;

	private ConfigurableApplicationContext context;

	private Check check;

	@Setup
	public void start() throws Exception {
		this.context = Application.start(List.of(Ours.class, Theirs.class));
		Check.logIn(3);
		this.check = Check.of(this.context, this.path);
		this.check.sent().setContentType("application/json");
		RequestContextHolder.setRequestAttributes(new ServletRequestAttributes(this.check.request()));
		Assert.state(call() && this.check.response().getStatus() == 200, "Each contender must grant");
	}

	@TearDown
	public void stop() {
		this.context.close();
	}

	@Benchmark
	public boolean call() throws Exception {
		this.check.sent().setContent(BODY);
		// Each request begins with its own.
		this.check.sent().removeAttribute(WebAsyncUtils.WEB_ASYNC_MANAGER_ATTRIBUTE);
		return this.check.run();
	}

	/**
	 * A body that a rule reads.
	 *
	 * @param owner the caller's name
	 */
	public record Note(String owner) {
	}

	@RestController("ourNotes")
	static class Ours {

		@RequestMapping("/none/body")
		void none(@RequestBody Note note) {
		}

		@AuthorizeRequest(RULE)
		@RequestMapping("/ours/body")
		void ours(@RequestBody Note note) {
		}

		@ResponseStatus(HttpStatus.OK)
		@GetMapping("/none/order/{id}")
		void none(@PathVariable long id) {
		}

		@AuthorizeRequest(Application.BEAN)
		@ResponseStatus(HttpStatus.OK)
		@GetMapping("/ours/order/{id}")
		void ours(@PathVariable long id) {
		}

	}

	@RestController("theirNotes")
	static class Theirs {

		@PreAuthorize(RULE)
		@RequestMapping("/pre/body")
		public void body(@RequestBody Note note) {
		}

		@PreAuthorize(Application.BEAN)
		@ResponseStatus(HttpStatus.OK)
		@GetMapping("/pre/order/{id}")
		public void order(@PathVariable long id) {
		}

	}

}
