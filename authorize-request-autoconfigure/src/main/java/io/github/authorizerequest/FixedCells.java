package io.github.authorizerequest;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

import io.github.authorizerequest.AccessMap.Access;
import org.jspecify.annotations.Nullable;

/**
 * A route's own copy of its cells. Nobody can change it, so routes can share it.
 */
final class FixedCells extends AbstractMap<String, Access> {

	private final Map<String, Access> cells;

	private FixedCells(Map<String, Access> cells) {
		this.cells = Collections.unmodifiableMap(new LinkedHashMap<>(cells));
	}

	static Map<String, Access> copyOf(Map<String, Access> cells) {
		return (cells instanceof FixedCells) ? cells : new FixedCells(cells);
	}

	@Override
	public Set<Map.Entry<String, Access>> entrySet() {
		return this.cells.entrySet();
	}

	@Override
	public @Nullable Access get(Object caller) {
		return this.cells.get(caller);
	}

	@Override
	public boolean containsKey(Object caller) {
		return this.cells.containsKey(caller);
	}

}
