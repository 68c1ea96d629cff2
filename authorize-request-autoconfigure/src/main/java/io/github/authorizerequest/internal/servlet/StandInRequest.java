package io.github.authorizerequest.internal.servlet;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.web.util.UrlUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.util.UriUtils;

/**
 * A request that nobody has made. What its method and URL do not tell comes from the
 * current request; without one, asking for it throws.
 */
public class StandInRequest extends AttributeShield {

	private static final HttpServletRequest UNKNOWN = new UnknownRequest().standIn(HttpServletRequest.class);

	private final @Nullable ServletContext servletContext;

	private final String method;

	private final String path;

	private final @Nullable String query;

	private final ServletMatch servlet;

	private final Map<String, String[]> parameters = new LinkedHashMap<>();

	private boolean servedByRule;

	/**
	 * Takes an encoded path after the context path, with or without a query.
	 */
	public StandInRequest(Dispatchers dispatchers, @Nullable HttpServletRequest current, String method, String url) {
		super((current != null) ? current : UNKNOWN);
		String[] parts = url.split("#", 2)[0].split("\\?", 2);
		this.servletContext = dispatchers.servletContext();
		this.method = method;
		this.path = parts[0];
		this.query = (parts.length > 1) ? parts[1] : null;
		this.servlet = dispatchers.match(UriUtils.decode(this.path, StandardCharsets.UTF_8));
		for (String pair : StringUtils.tokenizeToStringArray(this.query, "&")) {
			String[] sides = pair.split("=", 2);
			String[] value = { (sides.length > 1) ? URLDecoder.decode(sides[1], StandardCharsets.UTF_8) : "" };
			this.parameters.merge(URLDecoder.decode(sides[0], StandardCharsets.UTF_8), value,
					StringUtils::concatenateStringArrays);
		}
	}

	public boolean isServedByRule() {
		return this.servedByRule;
	}

	public void setServedByRule(boolean servedByRule) {
		this.servedByRule = servedByRule;
	}

	public boolean knowsCaller() {
		return getRequest() != UNKNOWN;
	}

	@Override
	@Nullable Object inheritedAttribute(String name) {
		return null;
	}

	@Override
	List<String> inheritedAttributeNames() {
		return List.of();
	}

	@Override
	public @Nullable ServletContext getServletContext() {
		return this.servletContext;
	}

	@Override
	public DispatcherType getDispatcherType() {
		return DispatcherType.REQUEST;
	}

	@Override
	public String getMethod() {
		return this.method;
	}

	@Override
	public String getContextPath() {
		return (this.servletContext != null) ? this.servletContext.getContextPath() : "";
	}

	@Override
	public String getRequestURI() {
		return getContextPath() + this.path;
	}

	@Override
	public StringBuffer getRequestURL() {
		return new StringBuffer(
				UrlUtils.buildFullRequestUrl(getScheme(), getServerName(), getServerPort(), getRequestURI(), null));
	}

	@Override
	public HttpServletMapping getHttpServletMapping() {
		return this.servlet;
	}

	@Override
	public String getServletPath() {
		return this.servlet.servletPath();
	}

	@Override
	public @Nullable String getPathInfo() {
		return this.servlet.pathInfo();
	}

	@Override
	public @Nullable String getQueryString() {
		return this.query;
	}

	@Override
	public Map<String, String[]> getParameterMap() {
		return Collections.unmodifiableMap(this.parameters);
	}

	@Override
	public String @Nullable [] getParameterValues(String name) {
		return getParameterMap().get(name);
	}

	@Override
	public @Nullable String getParameter(String name) {
		String[] values = getParameterValues(name);
		return (values != null) ? values[0] : null;
	}

	@Override
	public Enumeration<String> getParameterNames() {
		return Collections.enumeration(getParameterMap().keySet());
	}

	@Override
	public @Nullable String getContentType() {
		return null;
	}

	@Override
	public String getCharacterEncoding() {
		return StandardCharsets.UTF_8.name();
	}

}
