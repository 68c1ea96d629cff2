package io.github.authorizerequest;

import java.util.LinkedHashMap;
import java.util.Map;

import io.github.authorizerequest.internal.snapshot.MappedRoute;
import io.github.authorizerequest.internal.snapshot.MappedRoute.Cell;
import io.github.authorizerequest.internal.snapshot.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Puts a route in the terms of the snapshot's package, which knows no other.
 */
final class SnapshotConverter {

	private SnapshotConverter() {
	}

	static MappedRoute convert(AccessMap.Route route) {
		Map<String, Cell> cells = new LinkedHashMap<>();
		route.access()
			.forEach((caller, access) -> cells.put(caller, new Cell(convert(access.urlRules()),
					convert(access.handlerRule()), convert(access.methodSecurity()))));
		return new MappedRoute((route.verb() + " " + route.path() + " " + route.conditions()).strip(),
				convert(route.kind()), route.rule(), route.methodSecurity(), route.urlRule(), cells);
	}

	private static Verdict convert(AccessMap.Verdict verdict) {
		return Verdict.valueOf(verdict.name());
	}

	// Users' files hold these words, so they must not change.
	private static @Nullable String convert(AccessMap.Kind kind) {
		return switch (kind) {
			case CONTROLLER -> null;
			case DATA_REST -> "Data REST";
			case FUNCTION -> "function";
			case VIEW -> "view";
			case RESOURCES -> "resources";
			case OTHER -> "other";
		};
	}

}
