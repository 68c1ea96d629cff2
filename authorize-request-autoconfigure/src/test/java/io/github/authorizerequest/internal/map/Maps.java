package io.github.authorizerequest.internal.map;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.support.HeaderLogin;

import org.springframework.security.core.Authentication;

/**
 * Reads a map in tests.
 */
public final class Maps {

	private Maps() {
	}

	public static Route route(AccessMap map, String path) {
		return map.routes().stream().filter((route) -> route.path().equals(path)).findFirst().orElseThrow();
	}

	/**
	 * The callers who are not denied, with a question mark after each who depends.
	 */
	public static String reach(AccessMap map, String path) {
		return route(map, path).access()
			.entrySet()
			.stream()
			.filter((cell) -> cell.getValue().verdict() != Verdict.DENIED)
			.map((cell) -> cell.getKey() + ((cell.getValue().verdict() == Verdict.DEPENDS) ? "?" : ""))
			.collect(Collectors.joining(" "));
	}

	/**
	 * Columns for callers as {@link HeaderLogin} writes them, and for "anonymous".
	 */
	public static Map<String, Authentication> callers(String... callers) {
		Map<String, Authentication> columns = new LinkedHashMap<>();
		Stream.of(callers)
			.forEach((each) -> columns.put(each, each.equals("anonymous") ? null : HeaderLogin.caller(each)));
		return columns;
	}

}
