package io.github.authorizerequest.internal.enforce;

import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.url.MatcherFixtures;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Reply;
import org.junit.jupiter.api.Test;

import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * 64 callers at once, from a cold start, on rules of all three moments.
 * {@code -Drequests=200000} makes it the long run.
 */
class LoadTests {

	private static final int REQUESTS = Integer.getInteger("requests", 3_200);

	private static final int CALLERS = 64;

	private static final List<String> KINDS = List.of("sync", "async", "forward", "failing", "caller", "body");

	@Test
	void noAnswerIsWrongAndTheHeapStaysFlat() throws Exception {
		ExecutorService callers = Executors.newFixedThreadPool(CALLERS);
		try (App app = App.of(Busy.class, MatcherFixtures.Chain.class)
			.with("spring.main.lazy-initialization=true", "authorize-request.role-hierarchy=ADMIN > MANAGER",
					"logging.level.root=off")
			.serve()) {
			AtomicInteger granted = new AtomicInteger();
			List<Long> heap = new ArrayList<>();
			for (int round = 0; round < 5; round++) {
				List<Callable<Object>> work = new ArrayList<>();
				for (int caller = 0; caller < CALLERS; caller++) {
					Random random = new Random(round * CALLERS + caller);
					work.add(Executors.callable(() -> IntStream.range(0, REQUESTS / 5 / CALLERS)
						.forEach((i) -> call(app, random, granted))));
				}
				for (Future<Object> done : callers.invokeAll(work, 5, TimeUnit.MINUTES)) {
					done.get();
				}
				System.gc();
				heap.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1024);
			}
			System.out.println(REQUESTS + " requests, " + granted + " granted; heap in KB after each fifth: " + heap);
			assertThat(app.bean(Busy.class).runs).hasValue(granted.get());
			assertThat(granted.get()).isGreaterThan(REQUESTS / 5);
			assertThat(heap.get(4) - heap.get(1)).as("growth of %s", heap).isLessThan(5 * 1024);
		}
		finally {
			callers.shutdownNow();
		}
	}

	private static void call(App app, Random random, AtomicInteger granted) {
		String name = "caller" + random.nextLong();
		String role = Arrays.asList("ADMIN", "MANAGER", "USER", null).get(random.nextInt(4));
		String kind = KINDS.get(random.nextInt(KINDS.size()));
		boolean own = kind.equals("caller") || random.nextInt(4) != 0;
		String owner = own ? name : "other";
		// Each request brings a name and an authority never seen before, which nothing
		// may keep.
		Reply reply = app.send((role != null) ? name + " as " + name + "," + role : null,
				kind.equals("body") ? "POST /body " + owner : "/" + kind + "/" + owner, "Content-Type", "text/plain");
		boolean allowed = own && role != null && !role.equals("USER");
		int expected = allowed ? (kind.equals("failing") ? 500 : 200) : ((role != null) ? 403 : 401);
		assertThat(reply.status()).as("%s for %s", kind, role).isEqualTo(expected);
		if (expected == 200) {
			assertThat(reply.body()).isEqualTo(name);
		}
		granted.addAndGet(allowed ? 1 : 0);
	}

	@RestController
	@AuthorizeRequest("hasRole('MANAGER') and #name == authentication.name")
	static class Busy {

		final AtomicInteger runs = new AtomicInteger();

		@GetMapping("/sync/{name}")
		String sync(@PathVariable String name) {
			this.runs.incrementAndGet();
			return SecurityContextHolder.getContext().getAuthentication().getName();
		}

		@AuthorizeRequest("hasRole('MANAGER')")
		@GetMapping("/caller/*")
		String caller() {
			return sync("");
		}

		@PostMapping("/body")
		String body(@RequestBody String name) {
			return sync(name);
		}

		@GetMapping("/async/{name}")
		Callable<String> async(@PathVariable String name) {
			return () -> sync(name);
		}

		@AuthorizeRequest("permitAll")
		@GetMapping("/forward/{name}")
		ModelAndView forward(@PathVariable String name) {
			return new ModelAndView("forward:/sync/" + name);
		}

		@GetMapping("/failing/{name}")
		String failing() {
			throw new IllegalStateException(sync(""));
		}

	}

}
