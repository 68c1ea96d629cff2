package io.github.authorizerequest.internal.endpoint;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Verdict;

/**
 * Says in a few words what one route's cells say.
 */
final class AccessWords {

	// A role low in a deep hierarchy would else put hundreds of names on each row.
	private static final int LONGEST_LIST = 160;

	private static final List<Layer> LAYERS = List.of(new Layer("URL rules", Access::urlRules),
			new Layer("handler's rule", Access::handlerRule), new Layer("method security", Access::methodSecurity));

	private final Map<String, Access> cells;

	private final Map<String, Verdict> holders = new LinkedHashMap<>();

	private final Verdict anonymous;

	private final Verdict loggedIn;

	AccessWords(Map<String, Access> cells) {
		this.cells = cells;
		cells.forEach((caller, access) -> this.holders.put(caller, access.verdict()));
		this.anonymous = take(AccessMap.ANONYMOUS);
		this.loggedIn = take(AccessMap.AUTHENTICATED);
	}

	private Verdict take(String caller) {
		Verdict verdict = this.holders.remove(caller);
		return (verdict != null) ? verdict : Verdict.DENIED;
	}

	/**
	 * Names the layers that deny a caller, or else those that cannot tell.
	 */
	static List<String> layers(Access access) {
		Verdict verdict = access.verdict();
		return LAYERS.stream()
			.filter((layer) -> verdict != Verdict.ALLOWED && layer.answer().apply(access) == verdict)
			.map(Layer::name)
			.toList();
	}

	/**
	 * Says who gets this verdict, and is empty if nobody does.
	 */
	String callers(Verdict verdict) {
		if (this.loggedIn != verdict) {
			List<String> names = new ArrayList<>(
					(this.anonymous == verdict) ? List.of("anyone not logged in") : List.of());
			names.addAll(holders(verdict::equals));
			return list(names);
		}
		// Those with a wider verdict have been named on the line above.
		Predicate<Verdict> wider = (other) -> other.compareTo(verdict) > 0;
		List<String> except = holders((other) -> other.compareTo(verdict) < 0);
		return "anyone" + (holders(wider).isEmpty() ? "" : " else") + ((this.anonymous == verdict) ? "" : " logged in")
				+ (except.isEmpty() ? "" : " except " + list(except));
	}

	/**
	 * Names each layer that denies some caller, and is empty if none does.
	 */
	String denials() {
		List<String> layers = LAYERS.stream()
			.filter((layer) -> this.cells.values().stream().map(layer.answer()).anyMatch(Verdict.DENIED::equals))
			.map(Layer::name)
			.toList();
		boolean all = Stream.concat(Stream.of(this.anonymous, this.loggedIn), this.holders.values().stream())
			.allMatch(Verdict.DENIED::equals);
		return layers.isEmpty() ? "" : (all ? "denied by " : "others denied by ") + String.join(", ", layers);
	}

	private List<String> holders(Predicate<Verdict> test) {
		return this.holders.entrySet()
			.stream()
			.filter((each) -> test.test(each.getValue()))
			.map(Map.Entry::getKey)
			.toList();
	}

	private static String list(List<String> names) {
		int shown = 0;
		for (int length = 0; shown < names.size() && length < LONGEST_LIST; shown++) {
			length += names.get(shown).length() + 2;
		}
		return String.join(", ", names.subList(0, shown))
				+ ((shown < names.size()) ? " and " + (names.size() - shown) + " more" : "");
	}

	private record Layer(String name, Function<Access, Verdict> answer) {
	}

}
