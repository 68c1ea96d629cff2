package io.github.authorizerequest.test;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.internal.sweep.Evidence;
import io.github.authorizerequest.internal.sweep.Given;
import io.github.authorizerequest.internal.sweep.Plan;
import io.github.authorizerequest.internal.sweep.StatusFile;
import io.github.authorizerequest.internal.sweep.Sweep;

import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.util.Assert;

/**
 * Sends a request to each of the application's routes as each caller, to find a missing
 * ownership check that no reading of rules can see.
 *
 * <pre class="code">
 * AccessSweep.of(mvc)
 *     .owner(user("carol")).stranger(user("dave"))
 *     .value("orderId", "7")
 *     .review().verify(Path.of("src/test/resources/strangers.txt"));
 * </pre>
 *
 * The sweep runs real handlers, so use a test database. Each call of {@link #review()} or
 * {@link #verify(Path)} sends the requests again. A route is chosen by a path pattern,
 * which may follow a verb, as in {@code "DELETE /orders/**"}.
 *
 * @since 0.4.0
 */
public final class AccessSweep {

	private final MockMvc mvc;

	private final Plan plan = new Plan();

	private AccessSweep(MockMvc mvc) {
		this.mvc = mvc;
	}

	/**
	 * Begins a sweep with only an anonymous caller.
	 * @param mvc a {@code MockMvc} with the application's context and its filters
	 * @return a new sweep
	 */
	public static AccessSweep of(MockMvc mvc) {
		return new AccessSweep(mvc);
	}

	/**
	 * Names the caller to whom the values belong.
	 * @param caller makes a request that caller's, as {@code user("carol")} does
	 * @return this sweep
	 */
	public AccessSweep owner(RequestPostProcessor caller) {
		return caller(Plan.OWNER, caller);
	}

	/**
	 * Names a caller who should not reach the owner's data. Give them the owner's roles.
	 * @param caller makes a request that caller's
	 * @return this sweep
	 */
	public AccessSweep stranger(RequestPostProcessor caller) {
		return caller(Plan.STRANGER, caller);
	}

	/**
	 * Adds a caller whose statuses {@link #verify(Path)} holds to its file.
	 * @param name the caller's name in that file
	 * @param caller makes a request that caller's
	 * @return this sweep
	 */
	public AccessSweep caller(String name, RequestPostProcessor caller) {
		this.plan.addCaller(name, caller);
		return this;
	}

	/**
	 * Fills each path variable, request parameter and header of one name.
	 * @param name the name in the request
	 * @param text a value that belongs to the owner
	 * @return this sweep
	 */
	public AccessSweep value(String name, String text) {
		return value("/**", name, text);
	}

	/**
	 * Gives a value to some routes only. The narrowest pattern wins.
	 * @param routes the routes
	 * @param name the name in the request
	 * @param text a value that belongs to the owner
	 * @return this sweep
	 */
	public AccessSweep value(String routes, String name, String text) {
		this.plan.add(Given.Sort.VALUE, routes, name, text);
		return this;
	}

	/**
	 * Fills in a value that belongs to nobody, such as a date or a search term. A
	 * stranger who gets in with only such values is no finding.
	 * @param name the name in the request
	 * @param text any value that works
	 * @return this sweep
	 */
	public AccessSweep filler(String name, String text) {
		this.plan.add(Given.Sort.FILLER, "/**", name, text);
		return this;
	}

	/**
	 * Names a parent that is the stranger's own. On a route that also takes a value of
	 * the owner's, the stranger then asks for the owner's child under this parent too.
	 * @param name the name in the request, such as {@code orderId}
	 * @param text a value that belongs to the stranger
	 * @return this sweep
	 */
	public AccessSweep strangersValue(String name, String text) {
		this.plan.add(Given.Sort.STRANGERS_VALUE, "/**", name, text);
		return this;
	}

	/**
	 * Gives some routes a body in place of an empty JSON object. It counts as a value of
	 * the owner's.
	 * @param routes the routes
	 * @param body the body, in the media type that they consume, or else JSON
	 * @return this sweep
	 */
	public AccessSweep body(String routes, String body) {
		this.plan.add(Given.Sort.BODY, routes, "", body);
		return this;
	}

	/**
	 * Sends no request to some routes.
	 * @param routes the routes
	 * @param reason why not
	 * @return this sweep
	 */
	public AccessSweep skip(String routes, String reason) {
		Assert.hasText(reason, () -> "Give a reason for skipping " + routes);
		this.plan.add(Given.Sort.SKIP, routes, "", reason);
		return this;
	}

	/**
	 * Sends every verb, and not only GET. Reads go first, and the owner's deletes last.
	 * @return this sweep
	 */
	public AccessSweep withWrites() {
		return withWrites(() -> {
		});
	}

	/**
	 * Sends every verb, and restores the data between the writes, so that none can spoil
	 * another.
	 * @param restore runs after each write that was not refused
	 * @return this sweep
	 */
	public AccessSweep withWrites(Runnable restore) {
		this.plan.allowWrites(restore);
		return this;
	}

	/**
	 * Tells a refusal in an application that answers one with 200 and an error code.
	 * @param body tests the body of a 2xx answer, and the location of a redirect
	 * @return this sweep
	 */
	public AccessSweep refusedIf(Predicate<String> body) {
		this.plan.refusedIf(body);
		return this;
	}

	/**
	 * Sends the requests of the owner, the stranger and the anonymous caller.
	 * @return the findings {@code stranger-gets-in} and {@code untried}
	 * @throws IllegalStateException if the sweep is set up so that it can show nothing
	 */
	public AccessReview review() {
		List<String> callers = List.of(Plan.ANONYMOUS, Plan.STRANGER, Plan.OWNER);
		Assert.state(this.plan.callers().keySet().containsAll(callers),
				"A sweep's review needs both owner(...) and stranger(...)");
		return Evidence.review(Sweep.run(this.mvc, this.plan, callers));
	}

	/**
	 * Sends each caller's requests, and fails unless their statuses are those in a file.
	 * With {@code -Daccess.snapshot.write=true}, it writes the file instead.
	 * @param statuses the committed file
	 * @throws IllegalStateException if the sweep is set up so that it can show nothing
	 */
	public void verify(Path statuses) {
		StatusFile.verify(Sweep.run(this.mvc, this.plan, this.plan.callers().keySet()), statuses);
	}

}
