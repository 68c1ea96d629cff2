package io.github.authorizerequest.internal.sweep;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Findings;
import io.github.authorizerequest.internal.findings.Found;
import org.jspecify.annotations.Nullable;

/**
 * Judges a sweep's answers. The owner is the control: a refusal counts only where the
 * same request worked for the owner.
 */
public final class Evidence {

	private static final List<String> OUTSIDERS = List.of(Plan.ANONYMOUS, Plan.STRANGER);

	private Evidence() {
	}

	public static AccessReview review(List<SweptRoute> routes) {
		return Findings.ofSweep(routes.stream()
			.filter((route) -> route.isWanted() && (route.tookOwnersValue() || !route.missing.isEmpty()))
			.flatMap((route) -> Stream.ofNullable(judge(route)))
			.toList());
	}

	private static @Nullable Found judge(SweptRoute route) {
		Answer owner = route.answer(Plan.OWNER);
		List<String> inside = OUTSIDERS.stream().filter((caller) -> getsIn(route.answer(caller), owner)).toList();
		if (route.tookOwnersValue() && !inside.isEmpty()) {
			return Found.on(route.route, FindingKind.STRANGER_GETS_IN, "With "
					+ route.taken.stream()
						.filter((each) -> each.sort() != Given.Sort.FILLER)
						.map(Given::toString)
						.collect(Collectors.joining(" and "))
					+ " of the owner's, " + got(route, inside)
					+ ".\nCheck in a rule, the handler or its service that the caller may use what the request names.\nIf that answer is a refusal, say so with refusedIf(...). If the value is nobody's, give it as filler(...).");
		}
		String gap = gap(route, owner);
		return (gap != null) ? Found.on(route.route, FindingKind.UNTRIED, gap) : null;
	}

	private static boolean getsIn(Answer answer, Answer owner) {
		return answer.worked() && (!answer.isRedirect() || (owner.worked() && answer.detail().equals(owner.detail())));
	}

	private static @Nullable String gap(SweptRoute route, Answer owner) {
		if (!route.missing.isEmpty()) {
			return "It takes a value that the sweep lacks. Add " + route.missing.stream()
				.map((name) -> "value(\"" + name + "\", ...)")
				.collect(Collectors.joining(" and ")) + " with data of the owner's.";
		}
		if (!owner.worked()) {
			boolean lockedOut = owner.isRefusal() && owner.status() != 404;
			return (lockedOut ? "The owner is locked out, with " + owner
					+ ". If the owner should get in, mend the rule. If the route is for another role, sweep it with an owner who has that role."
					: "The owner's request failed too, with " + owner.describe() + ". Give values"
							+ (route.isWrite() ? " or a body(...)" : "") + " that work for the owner.")
					+ ((route.isWrite() && owner.status() == 404)
							? " If an earlier write removed the data, restore it with withWrites(restore)." : "");
		}
		List<String> unclear = OUTSIDERS.stream().filter((caller) -> !isRefused(route.answer(caller), owner)).toList();
		return unclear.isEmpty() ? null : "It worked for the owner, but " + got(route, unclear)
				+ ", which is no clear refusal. Answer such a caller with 401, 403 or 404, or say with refusedIf(...) how to tell.";
	}

	// The same page with another query may report a success as well as a failure.
	private static boolean isRefused(Answer answer, Answer owner) {
		return answer.isRefusal() || (answer.isRedirect() && !answer.path().equals(owner.path()));
	}

	private static String got(SweptRoute route, List<String> callers) {
		return callers.stream()
			.map((caller) -> (caller.equals(Plan.ANONYMOUS) ? "an anonymous caller" : "the stranger") + " got "
					+ route.answer(caller).describe())
			.collect(Collectors.joining(" and "));
	}

}
