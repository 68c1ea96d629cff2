package io.github.authorizerequest.internal.servlet;

import java.util.Comparator;
import java.util.List;

import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.MappingMatch;
import org.jspecify.annotations.Nullable;

/**
 * A servlet's URL pattern applied to a path.
 *
 * @param getServletName the servlet's name
 * @param getPattern the pattern
 * @param path the decoded path after the context path
 */
record ServletMatch(String getServletName, String getPattern, String path) implements HttpServletMapping {

	private static final List<MappingMatch> KINDS = List.of(MappingMatch.EXACT, MappingMatch.PATH,
			MappingMatch.EXTENSION, MappingMatch.DEFAULT);

	static final Comparator<ServletMatch> PRECEDENCE = Comparator
		.<ServletMatch>comparingInt((match) -> KINDS.indexOf(match.getMappingMatch()))
		.thenComparingInt((match) -> -match.getPattern.length());

	@Override
	public MappingMatch getMappingMatch() {
		if (this.getPattern.equals("/")) {
			return MappingMatch.DEFAULT;
		}
		if (this.getPattern.endsWith("/*")) {
			return MappingMatch.PATH;
		}
		return this.getPattern.startsWith("*.") ? MappingMatch.EXTENSION : MappingMatch.EXACT;
	}

	boolean matches() {
		return switch (getMappingMatch()) {
			case DEFAULT -> true;
			case PATH -> (this.path + "/").startsWith(servletPath() + "/");
			case EXTENSION -> this.path.endsWith(this.getPattern.substring(1));
			default -> this.path.equals(this.getPattern.isEmpty() ? "/" : this.getPattern);
		};
	}

	String servletPath() {
		return (getMappingMatch() == MappingMatch.PATH) ? this.getPattern.substring(0, this.getPattern.length() - 2)
				: this.path;
	}

	@Nullable String pathInfo() {
		return (this.path.length() > servletPath().length()) ? this.path.substring(servletPath().length()) : null;
	}

	@Override
	public String getMatchValue() {
		throw new UnsupportedOperationException("Only a real request has a match value");
	}

}
