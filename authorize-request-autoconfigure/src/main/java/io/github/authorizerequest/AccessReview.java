package io.github.authorizerequest;

import java.nio.file.Path;
import java.util.List;

/**
 * What is wrong with an application's access today. One line in a test fails the build
 * for each finding that the team has not accepted:
 *
 * <pre class="code">
 * rules.review().verify(Path.of("src/test/resources/accepted.txt"));
 * </pre>
 *
 * It is not meant to be implemented.
 *
 * @since 0.4.0
 */
public interface AccessReview {

	/**
	 * Lists all findings, accepted or not.
	 * @return the findings, with the gravest kinds first
	 */
	List<Finding> findings();

	/**
	 * Compares the findings with the file of those that the team has accepted. With the
	 * system property {@code access.snapshot.write=true} it creates a missing file, and
	 * removes stale lines from an existing one.
	 * @param accepted the file, with one finding and its reason on each line
	 * @throws AssertionError if a finding is not in the file, if a line has no reason or
	 * no finding, or if the application's rules could not be read
	 */
	void verify(Path accepted);

	/**
	 * One thing that is wrong, or that nobody has decided on.
	 *
	 * @since 0.4.0
	 */
	interface Finding {

		/**
		 * The kind of finding, which stays the same from release to release.
		 * @return a name such as {@code no-rule}
		 */
		String kind();

		/**
		 * What the finding is about, which stays the same from release to release.
		 * @return a route such as {@code DELETE /api/caches}, a pattern or a cause
		 */
		String subject();

		/**
		 * What is wrong, who can get in, and how to mend it. The wording may change.
		 * @return a few sentences for a reader
		 */
		String message();

	}

}
