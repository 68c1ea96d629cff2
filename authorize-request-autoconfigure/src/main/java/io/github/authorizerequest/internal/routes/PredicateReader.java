package io.github.authorizerequest.internal.routes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpMethod;
import org.springframework.web.servlet.function.RequestPredicate;
import org.springframework.web.servlet.function.RequestPredicates;

/**
 * Turns a functional route's predicate into its alternatives.
 *
 * @param nesting whether the predicate is that of a nest, where paths follow each other
 * @param operands the parts read so far
 */
record PredicateReader(boolean nesting, Deque<List<Match>> operands) implements RequestPredicates.Visitor {

	// A predicate for the value comes as its toString(), which differs in each run.
	private static final Pattern PREDICATE = Pattern.compile("[^=]*@\\p{XDigit}+$");

	PredicateReader(boolean nesting) {
		this(nesting, new ArrayDeque<>());
	}

	static List<Match> read(RequestPredicate predicate, boolean nesting) {
		PredicateReader reader = new PredicateReader(nesting);
		predicate.accept(reader);
		return reader.operands.isEmpty() ? List.of(Match.when(Match.CUSTOM)) : reader.operands.pop();
	}

	@Override
	public void method(Set<HttpMethod> methods) {
		this.operands.push(List
			.of(new Match(methods.stream().map(HttpMethod::name).collect(Collectors.toSet()), null, List.of())));
	}

	@Override
	public void path(String pattern) {
		this.operands.push(List.of(new Match(null, pattern, List.of())));
	}

	@SuppressWarnings("removal")
	@Override
	public void pathExtension(String extension) {
		condition("extension", extension, List.of());
	}

	@Override
	public void header(String name, String value) {
		// Several media types come as the text of a set.
		boolean several = value.startsWith("[") && value.endsWith("]");
		condition("headers", name + "=" + value,
				Stream.of(several ? value.substring(1, value.length() - 1).split(", ") : new String[] { value })
					.sorted()
					.map((each) -> new Requirement(Requirement.Part.HEADER, name, each))
					.toList());
	}

	@Override
	public void param(String name, String value) {
		condition("params", name + "=" + value, List
			.of(new Requirement(Requirement.Part.PARAMETER, name, PREDICATE.matcher(value).find() ? null : value)));
	}

	@Override
	public void version(String version) {
		condition("version", version, List.of(new Requirement(Requirement.Part.VERSION, "", version)));
	}

	@Override
	public void unknown(RequestPredicate predicate) {
		this.operands.push(List.of(Match.when(Match.CUSTOM)));
	}

	private void condition(String name, String value, List<Requirement> requirements) {
		String text = name + "(" + PREDICATE.matcher(value).replaceFirst("?") + ")";
		this.operands.push(List.of(new Match(null, null, List.of(text), requirements)));
	}

	@Override
	public void endAnd() {
		List<Match> right = this.operands.pop();
		this.operands.push(Match.both(this.operands.pop(), right, this.nesting));
	}

	@Override
	public void endOr() {
		List<Match> right = this.operands.pop();
		this.operands.push(Stream.concat(this.operands.pop().stream(), right.stream()).toList());
	}

	@Override
	public void endNegate() {
		this.operands.push(List.of(Match
			.when(this.operands.pop().stream().map(Match::text).collect(Collectors.joining(", ", "not(", ")")))));
	}

	@Override
	public void startAnd() {
	}

	@Override
	public void and() {
	}

	@Override
	public void startOr() {
	}

	@Override
	public void or() {
	}

	@Override
	public void startNegate() {
	}

	/**
	 * One way to satisfy a predicate.
	 *
	 * @param verbs the verbs, or {@code null} for any
	 * @param path the pattern, or {@code null} for any
	 * @param conditions all else
	 * @param requirements those conditions that a request meets by carrying something
	 */
	record Match(@Nullable Set<String> verbs, @Nullable String path, List<String> conditions,
			List<Requirement> requirements) {

		static final String CUSTOM = "custom";

		static final Match ANY = new Match(null, null, List.of());

		Match(@Nullable Set<String> verbs, @Nullable String path, List<String> conditions) {
			this(verbs, path, conditions, List.of());
		}

		static Match when(String condition) {
			return new Match(null, null, List.of(condition));
		}

		static List<Match> both(List<Match> left, List<Match> right, boolean nesting) {
			return left.stream().flatMap((one) -> right.stream().map((other) -> one.and(other, nesting))).toList();
		}

		private Match and(Match other, boolean nesting) {
			Set<String> verbs = (this.verbs != null) ? new TreeSet<>(this.verbs) : other.verbs;
			if (this.verbs != null && other.verbs != null) {
				Objects.requireNonNull(verbs).retainAll(other.verbs);
			}
			List<String> conditions = new ArrayList<>(this.conditions);
			conditions.addAll(other.conditions);
			List<Requirement> requirements = Stream.concat(this.requirements.stream(), other.requirements.stream())
				.toList();
			if (other.path != null && this.path != null && !nesting) {
				conditions.add("path(" + other.path + ")");
				return new Match(verbs, this.path, conditions, requirements);
			}
			return new Match(verbs, (other.path != null) ? join(this.path, other.path) : this.path, conditions,
					requirements);
		}

		static String join(@Nullable String start, String rest) {
			return (start == null) ? rest : (rest.isEmpty() ? start : start.replaceFirst("/$", "") + rest);
		}

		String text() {
			return Stream
				.of(Stream.ofNullable(this.verbs).flatMap(Set::stream).sorted(), Stream.ofNullable(this.path),
						this.conditions.stream())
				.flatMap(Function.identity())
				.collect(Collectors.joining(" "));
		}

	}

}
