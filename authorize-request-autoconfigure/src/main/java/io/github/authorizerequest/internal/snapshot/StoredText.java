package io.github.authorizerequest.internal.snapshot;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/**
 * A text file that users commit, and that a test reads or writes for them.
 */
public final class StoredText {

	/**
	 * The system property that asks for files to be written. It is not under
	 * "authorize-request", where an unknown key stops start-up.
	 */
	public static final String WRITE = "access.snapshot.write";

	/** The end of a sentence that tells a reader how to renew a file. */
	public static final String HOW_TO_WRITE = "run the test with -D" + WRITE + "=true, review the file and commit it.";

	private StoredText() {
	}

	public static boolean isWriting() {
		return Boolean.getBoolean(WRITE);
	}

	/**
	 * Reads UTF-8, or UTF-16 with a byte-order mark, and drops the mark.
	 * @throws CharacterCodingException if the file is neither
	 */
	public static String read(Path file) throws IOException {
		byte[] bytes = Files.readAllBytes(file);
		// These bytes begin a UTF-16 byte-order mark, and never occur in UTF-8.
		boolean utf16 = bytes.length > 0 && (bytes[0] == (byte) 0xFE || bytes[0] == (byte) 0xFF);
		Charset charset = utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
		String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
		return text.startsWith("\uFEFF") ? text.substring(1) : text;
	}

	public static void write(Path file, String text) throws IOException {
		Files.createDirectories(Objects.requireNonNull(file.toAbsolutePath().getParent()));
		Files.writeString(file, text);
	}

}
