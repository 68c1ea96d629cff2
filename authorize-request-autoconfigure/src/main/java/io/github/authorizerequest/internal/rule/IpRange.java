package io.github.authorizerequest.internal.rule;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * An address or range, parsed once. It never asks a name server.
 */
public final class IpRange {

	private static final Pattern FORM = Pattern.compile("([^/]+)(?:/(\\d{1,3}))?");

	private static final Pattern IPV6 = Pattern.compile("\\[?[0-9a-fA-F]*:[0-9a-fA-F:.]+(%[\\w.-]+)?]?");

	private final byte[] network;

	private final int bits;

	private IpRange(byte[] network, int bits) {
		this.network = network;
		this.bits = bits;
	}

	public static @Nullable IpRange parse(String text) {
		Matcher form = FORM.matcher(text);
		byte[] network = form.matches() ? address(form.group(1)) : null;
		if (network == null) {
			return null;
		}
		int bits = (form.group(2) != null) ? Integer.parseInt(form.group(2)) : network.length * Byte.SIZE;
		return (bits <= network.length * Byte.SIZE) ? new IpRange(network, bits) : null;
	}

	/**
	 * Throws if the caller's address is none, so that negating the test cannot let it in.
	 */
	boolean contains(@Nullable String remoteAddress) {
		byte[] address = (remoteAddress != null) ? address(remoteAddress) : null;
		if (address == null) {
			throw new IllegalArgumentException("The caller's address is not an IP address: " + remoteAddress);
		}
		if (address.length != this.network.length) {
			return false;
		}
		for (int i = 0; i < address.length; i++) {
			int bitsHere = Math.max(0, Math.min(Byte.SIZE, this.bits - i * Byte.SIZE));
			if (((address[i] ^ this.network[i]) & 0xFF) >> (Byte.SIZE - bitsHere) != 0) {
				return false;
			}
		}
		return true;
	}

	private static byte @Nullable [] address(String text) {
		if (!text.contains(":")) {
			return ipv4(text);
		}
		try {
			return IPV6.matcher(text).matches() ? InetAddress.getByName(text).getAddress() : null;
		}
		catch (UnknownHostException ex) {
			return null;
		}
	}

	private static byte @Nullable [] ipv4(String text) {
		byte[] address = new byte[4];
		int part = 0;
		int value = -1;
		for (int i = 0; i < text.length(); i++) {
			char c = text.charAt(i);
			if (c == '.' && value != -1 && part < 3) {
				part++;
				value = -1;
				continue;
			}
			value = Math.max(value, 0) * 10 + (c - '0');
			if (c < '0' || c > '9' || value > 255) {
				return null;
			}
			address[part] = (byte) value;
		}
		return (part == 3 && value != -1) ? address : null;
	}

}
