package io.github.authorizerequest.internal.snapshot;

import java.util.Locale;

/**
 * An answer as a snapshot stores it, from the narrowest to the widest.
 */
public enum Verdict {

	DENIED, DEPENDS, ALLOWED;

	Verdict and(Verdict other) {
		return (compareTo(other) < 0) ? this : other;
	}

	@Override
	public String toString() {
		return name().toLowerCase(Locale.ROOT);
	}

}
