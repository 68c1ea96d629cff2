package io.github.authorizerequest.internal.reading;

import java.util.List;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Words;

/**
 * A rule of a filter chain with where it came from, or the reason why a request meets
 * none.
 *
 * @param kind which of those it is
 * @param chain the number of its chain, from 1, or 0 outside each chain
 * @param ofChain the patterns of its chain
 * @param place its number among the chain's rules, from 1, or 0 if nobody wrote it
 * @param patterns its own patterns
 * @param needs what it asks of the caller
 */
public record UrlRule(Kind kind, int chain, List<UrlPattern> ofChain, int place, List<UrlPattern> patterns,
		Formula needs) {

	/** Stands for rules that could not be read. */
	public static final UrlRule UNREADABLE = outside(Kind.UNREADABLE);

	static UrlRule outside(Kind kind) {
		return new UrlRule(kind, 0, List.of(UrlPattern.ANY), 0, List.of(UrlPattern.ANY), Formula.TRUE);
	}

	/**
	 * Its own patterns, or its chain's if it takes each request of that chain.
	 */
	public List<UrlPattern> scope() {
		return (this.patterns.get(0).sort() == UrlPattern.Sort.ANY) ? this.ofChain : this.patterns;
	}

	/**
	 * Names the rule for a reader, as in "/admin/**: hasAuthority('ROLE_ADMIN')".
	 */
	@Override
	public String toString() {
		String chain = inChain();
		return switch (this.kind) {
			case RULE -> where() + ": " + Words.rule(this.needs);
			case UNMATCHED -> "no rule matches" + chain + ", which denies";
			case NO_RULES -> "there are no URL rules" + chain;
			case IGNORED -> "Spring Security ignores " + list(this.ofChain);
			case NO_CHAIN -> "no filter chain matches";
			case UNFILTERED -> "Spring Security's filter does not run";
			case UNREADABLE -> "the URL rules cannot be read";
		};
	}

	/**
	 * Names the requests that it decides.
	 */
	public String where() {
		return list(this.patterns) + inChain();
	}

	private String inChain() {
		return (this.ofChain.get(0).sort() == UrlPattern.Sort.ANY) ? "" : " in the chain for " + list(this.ofChain);
	}

	private static String list(List<UrlPattern> patterns) {
		return patterns.stream().map(UrlPattern::toString).sorted().collect(Collectors.joining(", "));
	}

	/**
	 * What a request meets.
	 */
	public enum Kind {

		/** A rule that the application wrote. */
		RULE,

		/** The end of a chain's rules, where Spring Security denies. */
		UNMATCHED,

		/** A chain without an authorization filter. */
		NO_RULES,

		/** A chain without filters, as {@code ignoring()} makes. */
		IGNORED,

		/** No chain at all. */
		NO_CHAIN,

		/** Not even Spring Security's filter, which is registered for other requests. */
		UNFILTERED,

		/** Something that we cannot read. */
		UNREADABLE

	}

}
