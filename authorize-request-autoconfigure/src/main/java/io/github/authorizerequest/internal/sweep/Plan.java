package io.github.authorizerequest.internal.sweep;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

import io.github.authorizerequest.internal.routes.ServedRoute;
import org.jspecify.annotations.Nullable;

import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.util.Assert;
import org.springframework.web.util.pattern.PathPattern;

/**
 * What a team has told a sweep.
 */
public final class Plan {

	/** The caller who has not logged in. */
	public static final String ANONYMOUS = "anonymous";

	/** The caller to whom the values belong. */
	public static final String OWNER = "owner";

	/** The caller to whom they do not. */
	public static final String STRANGER = "stranger";

	private final Map<String, RequestPostProcessor> callers = new LinkedHashMap<>(
			Map.of(ANONYMOUS, (request) -> request));

	final List<Given> given = new ArrayList<>();

	/** Restores the data, and is null while only GET may be sent. */
	@Nullable Runnable restore;

	Predicate<String> refusal = (body) -> false;

	public void addCaller(String name, RequestPostProcessor caller) {
		Assert.isTrue(name.matches("[^|:\\s](?:[^|:\\p{Cntrl}]*[^|:\\s])?"),
				() -> "A caller's name must be one line without '|' or ':', and not \"" + name + "\"");
		Assert.isNull(this.callers.putIfAbsent(name, caller), () -> "There is already a caller named " + name);
	}

	public Map<String, RequestPostProcessor> callers() {
		return this.callers;
	}

	public void add(Given.Sort sort, String routes, String name, String text) {
		Given next = Given.of(sort, routes, name, text);
		this.given.removeIf((each) -> each.equals(new Given(sort, next.verb(), next.pattern(), name, each.text())));
		this.given.add(next);
	}

	public void allowWrites(Runnable restore) {
		this.restore = restore;
	}

	public void refusedIf(Predicate<String> body) {
		this.refusal = body;
	}

	/**
	 * Finds what was said with the narrowest pattern.
	 */
	Optional<Given> find(Given.Sort sort, String name, ServedRoute route) {
		return this.given.stream()
			.filter((each) -> each.sort() == sort && each.name().equals(name) && each.appliesTo(route))
			.min(Comparator.comparing(Given::pattern, PathPattern.SPECIFICITY_COMPARATOR)
				.thenComparing((each) -> each.verb() == null));
	}

}
