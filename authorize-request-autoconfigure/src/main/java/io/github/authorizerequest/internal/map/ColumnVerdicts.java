package io.github.authorizerequest.internal.map;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;

import io.github.authorizerequest.AccessMap.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * What one layer says to the caller of each column.
 */
final class ColumnVerdicts {

	private static final Verdict[] VALUES = Verdict.values();

	private final byte[] ordinals;

	private int hash;

	private ColumnVerdicts(byte[] ordinals) {
		this.ordinals = ordinals;
	}

	static ColumnVerdicts of(int columns, IntFunction<Verdict> verdicts) {
		byte[] ordinals = new byte[columns];
		for (int i = 0; i < columns; i++) {
			ordinals[i] = (byte) verdicts.apply(i).ordinal();
		}
		return new ColumnVerdicts(ordinals);
	}

	/**
	 * The same verdict in each column but a few.
	 */
	static ColumnVerdicts of(int columns, Verdict usual, Map<Integer, Verdict> exceptions) {
		byte[] ordinals = new byte[columns];
		Arrays.fill(ordinals, (byte) usual.ordinal());
		exceptions.forEach((column, verdict) -> ordinals[column] = (byte) verdict.ordinal());
		return new ColumnVerdicts(ordinals);
	}

	int ordinal(int column) {
		return this.ordinals[column];
	}

	private Verdict get(int column) {
		return VALUES[this.ordinals[column]];
	}

	/**
	 * For a request that must pass both.
	 */
	ColumnVerdicts and(ColumnVerdicts other) {
		return of(this.ordinals.length, (i) -> VALUES[Math.min(this.ordinals[i], other.ordinals[i])]);
	}

	/**
	 * For a request that may meet either.
	 */
	ColumnVerdicts either(ColumnVerdicts other) {
		return equals(other) ? this
				: of(this.ordinals.length, (i) -> (get(i) == other.get(i)) ? get(i) : Verdict.DEPENDS);
	}

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof ColumnVerdicts verdicts && Arrays.equals(this.ordinals, verdicts.ordinals);
	}

	@Override
	public int hashCode() {
		if (this.hash == 0) {
			this.hash = Arrays.hashCode(this.ordinals);
		}
		return this.hash;
	}

}
