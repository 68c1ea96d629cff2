package io.github.authorizerequest.internal.servlet;

import java.io.BufferedReader;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.web.filter.ServerHttpObservationFilter;

/**
 * A view of a request that handler mappings can write on without leaving a mark.
 */
public class AttributeShield extends HttpServletRequestWrapper {

	private final Map<String, @Nullable Object> attributes = new HashMap<>();

	public AttributeShield(HttpServletRequest request) {
		super(request);
		// A mapping would write its pattern into the observation of the real request.
		this.attributes.put(ServerHttpObservationFilter.CURRENT_OBSERVATION_CONTEXT_ATTRIBUTE, null);
	}

	@Override
	public @Nullable Object getAttribute(String name) {
		return this.attributes.containsKey(name) ? this.attributes.get(name) : inheritedAttribute(name);
	}

	@Nullable Object inheritedAttribute(String name) {
		return super.getAttribute(name);
	}

	List<String> inheritedAttributeNames() {
		return Collections.list(super.getAttributeNames());
	}

	@Override
	public Enumeration<String> getAttributeNames() {
		return Collections
			.enumeration(Stream.concat(inheritedAttributeNames().stream(), this.attributes.keySet().stream())
				.distinct()
				.filter((name) -> getAttribute(name) != null)
				.toList());
	}

	@Override
	public void setAttribute(String name, @Nullable Object value) {
		this.attributes.put(name, value);
	}

	@Override
	public void removeAttribute(String name) {
		this.attributes.put(name, null);
	}

	@Override
	public ServletInputStream getInputStream() {
		throw noBody();
	}

	@Override
	public BufferedReader getReader() {
		throw noBody();
	}

	private static UnsupportedOperationException noBody() {
		return new UnsupportedOperationException("The body is left for the handler");
	}

}
