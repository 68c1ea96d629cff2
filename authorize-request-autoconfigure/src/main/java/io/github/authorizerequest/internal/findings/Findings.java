package io.github.authorizerequest.internal.findings;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

import io.github.authorizerequest.AccessReview;

/**
 * The result of a review or a sweep.
 */
public final class Findings implements AccessReview {

	private final List<Found> all;

	public Findings(List<Found> all) {
		this.all = all.stream().sorted(Comparator.comparing(Found::type).thenComparing(Found::subject)).toList();
	}

	public List<Found> all() {
		return this.all;
	}

	@Override
	public List<Finding> findings() {
		return List.copyOf(this.all);
	}

	@Override
	public void verify(Path accepted) {
		throw new AssertionError("Accepted findings cannot be read yet");
	}

}
