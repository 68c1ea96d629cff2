package io.github.authorizerequest.support;

import org.springframework.http.HttpHeaders;

/**
 * A response, and how many handlers ran for it.
 */
public record Reply(int status, String body, HttpHeaders headers, int runs) {

	public String header(String name) {
		return this.headers.getFirst(name);
	}

	public boolean isDenial() {
		return this.status == 401 || this.status == 403;
	}

}
