package io.github.authorizerequest.internal.map;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.formula.Words;

/**
 * A row of the map, with what the page shows beyond the released record.
 */
public final class MappedRoute {

	private static final int LONGEST_WORDS = 360;

	private final Route route;

	private final RouteRules rules;

	private final Map<String, String> labels;

	private final List<String> notes;

	private final Set<Detour> wider;

	MappedRoute(Route route, RouteRules rules, Map<String, String> labels, List<String> notes, Set<Detour> wider) {
		this.route = route;
		this.rules = rules;
		this.labels = labels;
		this.notes = List.copyOf(notes);
		this.wider = wider;
	}

	public Route route() {
		return this.route;
	}

	public RouteRules rules() {
		return this.rules;
	}

	/**
	 * The note's remarks for a reader, none of them cut short.
	 */
	public List<String> notes() {
		return this.notes;
	}

	/**
	 * The other requests that let in more callers than the usual one.
	 */
	public Set<Detour> wider() {
		return this.wider;
	}

	/**
	 * What the route needs over all three layers, as in "USER and (BOSS or OFFICE)".
	 */
	public String words() {
		return this.rules.words((authority) -> this.labels.getOrDefault(authority, authority), this.wider);
	}

	/**
	 * A clause that names the application's filters for this route, or an empty string.
	 * Their code is not read, so a route that the rules leave to anyone may well be
	 * guarded.
	 */
	public String proviso() {
		return this.rules.filters().isEmpty() ? ""
				: ", unless the filter " + String.join(" or ", this.rules.filters()) + " refuses";
	}

	/**
	 * Whether a caller of the plain map is sure to get in.
	 */
	public boolean allows(String caller) {
		AccessMap.Access cell = this.route.access().get(caller);
		return cell != null && cell.verdict() == Verdict.ALLOWED;
	}

	public boolean letsNobodyIn() {
		return this.route.access().values().stream().allMatch((cell) -> cell.verdict() == Verdict.DENIED)
				&& this.rules.allNeeds().allMatch(Formula.FALSE::equals);
	}

	/**
	 * The same words, cut short if they are long.
	 */
	public String needs() {
		return Words.cut(words(), LONGEST_WORDS);
	}

	/**
	 * The columns of single authorities that are denied only for want of another.
	 */
	public Set<String> needingMore() {
		Set<String> columns = new HashSet<>();
		this.rules.allNeeds()
			.forEach((needs) -> needs.authorities()
				.flatMap((test) -> test.holders().stream())
				.distinct()
				.forEach((held) -> {
					AccessMap.Access cell = this.route.access().get(this.labels.get(held));
					if (cell != null && cell.verdict() == Verdict.DENIED && Simplifier.isWithinReach(needs, held)) {
						columns.add(this.labels.get(held));
					}
				}));
		return columns;
	}

}
