package io.github.authorizerequest.internal.snapshot;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Holds an access map to a file, failing in the way that each test library understands.
 */
public final class SnapshotFile {

	// Not under "authorize-request", where an unknown key stops start-up.
	private static final String WRITE = "access.snapshot.write";

	private static final String HOW = "run the test with -D" + WRITE + "=true, review the file and commit it.";

	private static final Log logger = LogFactory.getLog(SnapshotFile.class);

	private SnapshotFile() {
	}

	public static void verify(List<String> callers, List<MappedRoute> routes, Path file) {
		Path path = file.toAbsolutePath();
		try {
			if (Boolean.getBoolean(WRITE)) {
				Files.createDirectories(Objects.requireNonNull(path.getParent()));
				Files.writeString(path, SnapshotFormat.write(Snapshot.of(callers, routes)));
				return;
			}
			Snapshot stored = SnapshotFormat.read(decode(Files.readAllBytes(path)));
			Snapshot now = (stored.format() == 1) ? Format1View.of(callers, routes, stored)
					: Snapshot.of(callers, routes);
			String changes = new SnapshotDiff(stored, now).describe();
			if (!changes.isEmpty()) {
				throw new AssertionError("Access differs from " + path + "\n\n" + changes + "If that is meant, " + HOW);
			}
			if (stored.format() == 1) {
				logger.warn("The access snapshot " + path + " has format 1, which holds no method security, no text "
						+ "of a URL rule and only controllers' routes. To have those checked too, " + HOW);
			}
		}
		catch (NoSuchFileException ex) {
			throw new AssertionError("There is no access snapshot at " + path + ". To create it, " + HOW, ex);
		}
		catch (CharacterCodingException ex) {
			throw new AssertionError("The access snapshot " + path + " is not UTF-8. Save it as UTF-8, or " + HOW, ex);
		}
		catch (IllegalArgumentException ex) {
			throw new AssertionError(
					"The access snapshot " + path + " cannot be read: " + ex.getMessage() + ". Mend it, or " + HOW, ex);
		}
		catch (IOException ex) {
			throw new AssertionError("The access snapshot " + path + " cannot be opened: " + ex, ex);
		}
	}

	private static String decode(byte[] bytes) throws CharacterCodingException {
		// These bytes begin a UTF-16 byte-order mark, and never occur in UTF-8.
		boolean utf16 = bytes.length > 0 && (bytes[0] == (byte) 0xFE || bytes[0] == (byte) 0xFF);
		Charset charset = utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
		String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
		return text.startsWith("\uFEFF") ? text.substring(1) : text;
	}

}
