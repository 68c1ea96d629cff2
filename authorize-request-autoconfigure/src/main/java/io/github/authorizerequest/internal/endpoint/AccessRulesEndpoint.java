package io.github.authorizerequest.internal.endpoint;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMapCallers;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.map.MappedRoute;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;

/**
 * Serves the access map as JSON and, to a browser, as a page.
 */
@WebEndpoint(id = "accessrules")
public class AccessRulesEndpoint {

	private final AccessPage page;

	public AccessRulesEndpoint(AccessMapper mapper, ObjectProvider<AccessMapCallers> callers) {
		this.page = new AccessPage(mapper, callers);
	}

	@ReadOperation
	public Map<String, Object> json() {
		AccessMapper.Model map = this.page.model();
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("callers", map.callers());
		// A large map has hundreds of thousands of cells, and a few distinct ones.
		Map<Access, Object> shared = new HashMap<>();
		json.put("routes", map.routes().stream().map((route) -> json(route, shared)).toList());
		return json;
	}

	@ReadOperation(produces = "text/html;charset=UTF-8")
	public String page() {
		return this.page.html();
	}

	// Plain maps keep the shape the same whatever the application's JSON settings are.
	private static Map<String, @Nullable Object> json(MappedRoute mapped, Map<Access, Object> shared) {
		Route route = mapped.route();
		Map<String, Object> cells = new LinkedHashMap<>();
		route.access()
			.forEach((caller, access) -> cells.put(caller, shared.computeIfAbsent(access, AccessRulesEndpoint::json)));
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		json.put("verb", route.verb());
		json.put("path", route.path());
		json.put("conditions", route.conditions());
		json.put("handler", route.handler());
		json.put("rule", route.rule());
		json.put("declaredAt", route.declaredAt());
		json.put("exempt", route.exempt());
		json.put("kind", route.kind().name().toLowerCase(Locale.ROOT));
		json.put("methodSecurity", route.methodSecurity());
		json.put("urlRule", route.urlRule());
		json.put("needs", mapped.needs());
		json.put("note", route.note());
		json.put("access", cells);
		return json;
	}

	private static Object json(Access access) {
		return new TreeMap<>(Map.of("verdict", access.verdict().toString(), "urlRules", access.urlRules().toString(),
				"handlerRule", access.handlerRule().toString(), "methodSecurity", access.methodSecurity().toString()));
	}

}
