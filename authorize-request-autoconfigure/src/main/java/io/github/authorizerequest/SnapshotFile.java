package io.github.authorizerequest;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.snapshot.RouteNote;
import io.github.authorizerequest.internal.snapshot.StoredText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Holds an access map to a file, failing in the way that each test library understands.
 */
final class SnapshotFile {

	private static final Log logger = LogFactory.getLog(SnapshotFile.class);

	private SnapshotFile() {
	}

	static void verify(AccessMap map, Path file) {
		for (AccessMap.Route route : map.routes()) {
			RouteNote note = RouteNote.read(route.note());
			if (note.isUnreadable()) {
				throw new AssertionError("A snapshot would miss changes to " + route.verb() + " " + route.path() + ". "
						+ note.remarks());
			}
		}
		Path path = file.toAbsolutePath();
		try {
			if (StoredText.isWriting()) {
				StoredText.write(path, SnapshotFormat.write(Snapshot.of(map)));
				return;
			}
			compare(SnapshotFormat.read(StoredText.read(path)).withNames(Snapshot.byName(map.routes()).keySet()), map,
					path);
		}
		catch (NoSuchFileException ex) {
			throw new AssertionError(
					"There is no access snapshot at " + path + ". To create it, " + StoredText.HOW_TO_WRITE, ex);
		}
		catch (CharacterCodingException ex) {
			throw new AssertionError(
					"The access snapshot " + path + " is not UTF-8. Save it as UTF-8, or " + StoredText.HOW_TO_WRITE,
					ex);
		}
		catch (IllegalArgumentException ex) {
			throw new AssertionError("The access snapshot " + path + " cannot be read: " + ex.getMessage()
					+ ". Mend it, or " + StoredText.HOW_TO_WRITE, ex);
		}
		catch (IOException ex) {
			throw new AssertionError("The access snapshot " + path + " cannot be opened: " + ex, ex);
		}
	}

	private static void compare(Snapshot stored, AccessMap map, Path path) {
		Set<String> uncompared = new TreeSet<>();
		Snapshot now = switch (stored.format()) {
			case 1, 2 -> new OlderFormats(stored, Format3.withoutHead(map), uncompared).today();
			case 3 -> Format3.today(stored, Format3.withoutHead(map), uncompared);
			default -> Snapshot.of(map);
		};
		boolean older = stored.format() < Snapshot.FORMAT;
		String changes = new SnapshotDiff(stored, now).describe();
		if (!changes.isEmpty()) {
			throw new AssertionError("Access differs from " + path + "\n\n" + changes + (older
					? "An earlier release wrote this file and may have misread a route, so the upgrade may be the cause.\n"
					: "") + "If that is meant, " + StoredText.HOW_TO_WRITE);
		}
		if (older) {
			warn(path, stored.format(), uncompared);
		}
	}

	private static void warn(Path path, int format, Set<String> uncompared) {
		logger.warn("The access snapshot " + path + " has format " + format + ", which " + switch (format) {
			case 1 -> "holds no method security, no text of a URL rule and only controllers' routes";
			case 2 -> "misses some changes to URL rules and to the hierarchy";
			default -> "holds no servlet filters, and does not tell version 1 from 1+";
		} + ". To have those checked too, " + StoredText.HOW_TO_WRITE
				+ " The old file may show the value that a header or parameter matcher expects. If that is a secret, change it."
				+ (uncompared.isEmpty() ? "" : " What it holds of these routes can no longer be compared in full:")
				+ uncompared.stream()
					.map((route) -> "\n    " + route.replaceAll("\\R", " "))
					.collect(Collectors.joining()));
	}

}
