package io.github.authorizerequest.internal.rule;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/**
 * A rule that waits for a handler's argument, split at the first part of its {@code and}
 * that reads one. A caller who fails the parts before that need not wait.
 *
 * @param leading the parts that read no such argument
 * @param rest the parts that follow them
 */
public record LeadingParts(Node leading, Node rest) {

	/**
	 * Splits a rule. Returns null if the leading parts read at most the caller, since
	 * those are tested earlier still.
	 */
	public static @Nullable LeadingParts of(Rule rule, Predicate<String> isAwaited) {
		List<Node> parts = operandsOfAnd(rule.root()).toList();
		List<Node> leading = parts.stream().takeWhile((part) -> part.variables().noneMatch(isAwaited)).toList();
		return leading.stream().allMatch(Node::readsCallerAlone) ? null
				: new LeadingParts(and(leading), and(parts.subList(leading.size(), parts.size())));
	}

	private static Stream<Node> operandsOfAnd(Node node) {
		return (node.inParts() instanceof Node.Junction junction && !junction.isOr())
				? Arrays.stream(junction.parts()).flatMap(LeadingParts::operandsOfAnd) : Stream.of(node);
	}

	private static Node and(List<Node> parts) {
		return new Node.Junction(false, parts.toArray(Node[]::new));
	}

}
