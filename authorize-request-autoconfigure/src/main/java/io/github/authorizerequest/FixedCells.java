package io.github.authorizerequest;

import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

import io.github.authorizerequest.AccessMap.Access;
import org.jspecify.annotations.Nullable;

import org.springframework.util.CollectionUtils;

/**
 * A route's own copy of its cells. Nobody can change it, so routes can share it. A large
 * map has a thousand of these with a thousand cells each, so it is two plain lists until
 * somebody looks a caller up.
 */
final class FixedCells extends AbstractMap<String, Access> {

	private final List<String> callers;

	private final List<Access> cells;

	private volatile @Nullable Map<String, Access> index;

	private FixedCells(Map<String, Access> cells) {
		this.callers = new ArrayList<>(cells.keySet());
		this.cells = new ArrayList<>(cells.values());
	}

	static Map<String, Access> copyOf(Map<String, Access> cells) {
		return (cells instanceof FixedCells) ? cells : new FixedCells(cells);
	}

	private Map<String, Access> index() {
		Map<String, Access> index = this.index;
		if (index == null) {
			index = CollectionUtils.newLinkedHashMap(size());
			forEach(index::put);
			index = Collections.unmodifiableMap(index);
			this.index = index;
		}
		return index;
	}

	@Override
	public int size() {
		return this.cells.size();
	}

	@Override
	public void forEach(BiConsumer<? super String, ? super Access> action) {
		for (int i = 0; i < size(); i++) {
			action.accept(this.callers.get(i), this.cells.get(i));
		}
	}

	@Override
	public Collection<Access> values() {
		return Collections.unmodifiableList(this.cells);
	}

	@Override
	public Set<Map.Entry<String, Access>> entrySet() {
		return index().entrySet();
	}

	@Override
	public @Nullable Access get(Object caller) {
		return index().get(caller);
	}

	@Override
	public boolean containsKey(Object caller) {
		return index().containsKey(caller);
	}

}
