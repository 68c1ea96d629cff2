package io.github.authorizerequest.internal.url;

import java.util.Collections;
import java.util.Enumeration;
import java.util.List;

import io.github.authorizerequest.internal.servlet.StandInRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/**
 * A link's request as handler mappings see it: the current request's headers, if there is
 * one, with the media types being tried.
 */
final class LinkHeaders extends HttpServletRequestWrapper {

	private final HttpHeaders headers = new HttpHeaders();

	LinkHeaders(StandInRequest link, @Nullable MediaType sent, @Nullable MediaType accepted) {
		super(link);
		if (link.knowsCaller()) {
			Collections.list(link.getHeaderNames())
				.forEach((name) -> this.headers.put(name, Collections.list(link.getHeaders(name))));
		}
		List.of(HttpHeaders.CONTENT_TYPE, HttpHeaders.CONTENT_LENGTH, HttpHeaders.TRANSFER_ENCODING, HttpHeaders.ORIGIN)
			.forEach(this.headers::remove);
		if (sent != null) {
			this.headers.set(HttpHeaders.CONTENT_TYPE, sent.toString());
		}
		if (accepted != null) {
			this.headers.setAccept(List.of(accepted));
		}
	}

	@Override
	public @Nullable String getHeader(String name) {
		return this.headers.getFirst(name);
	}

	@Override
	public Enumeration<String> getHeaders(String name) {
		return Collections.enumeration(this.headers.getOrEmpty(name));
	}

	@Override
	public Enumeration<String> getHeaderNames() {
		return Collections.enumeration(this.headers.headerNames());
	}

	@Override
	public @Nullable String getContentType() {
		return getHeader(HttpHeaders.CONTENT_TYPE);
	}

	@Override
	public int getContentLength() {
		return -1;
	}

	@Override
	public long getContentLengthLong() {
		return -1;
	}

}
