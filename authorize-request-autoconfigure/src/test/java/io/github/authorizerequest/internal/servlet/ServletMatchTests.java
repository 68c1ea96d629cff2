package io.github.authorizerequest.internal.servlet;

import java.util.stream.Stream;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

class ServletMatchTests {

	@ParameterizedTest
	@CsvSource({ "/a/b.do,/a/b.do,/a/b.do,", "/a/b/c.do,/a/b/*,/a/b,/c.do", "/a/c.do,/a/*,/a,/c.do", "/a,/a/*,/a,",
			"/ab.do,*.do,/ab.do,", "/ab,/,/ab,", "/,'',/," })
	void anExactPatternWinsThenTheLongestPrefixThenAnExtension(String path, String pattern, String servletPath,
			String pathInfo) {
		ServletMatch match = Stream.of("/", "*.do", "/a/*", "/a/b/*", "/a/b.do", "")
			.map((each) -> new ServletMatch("name", each, path))
			.filter(ServletMatch::matches)
			.min(ServletMatch.PRECEDENCE)
			.orElseThrow();
		assertThat(match).extracting(ServletMatch::getPattern, ServletMatch::servletPath, ServletMatch::pathInfo)
			.containsExactly(pattern, servletPath, pathInfo);
	}

}
