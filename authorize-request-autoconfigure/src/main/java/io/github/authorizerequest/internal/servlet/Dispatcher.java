package io.github.authorizerequest.internal.servlet;

import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.util.ServletRequestPathUtils;
import org.springframework.web.util.UrlPathHelper;

/**
 * A {@link DispatcherServlet} and the URL patterns that it serves.
 *
 * @param name the servlet's name
 * @param patterns the servlet's URL patterns
 * @param servlet the servlet, which a mock environment may lack
 * @param root the application's context
 */
public record Dispatcher(String name, Collection<String> patterns, @Nullable DispatcherServlet servlet,
		ApplicationContext root) {

	public ApplicationContext context() {
		ApplicationContext own = (this.servlet != null) ? this.servlet.getWebApplicationContext() : null;
		return (own != null) ? own : this.root;
	}

	/**
	 * The servlet's mappings in their order, or those it will have once it is
	 * initialized. A composite is followed by the mappings inside it.
	 */
	public List<HandlerMapping> mappings() {
		return withNested(outermost());
	}

	/**
	 * Adds the mappings inside each that is an {@link Iterable} of others. Spring Data
	 * REST's are found nowhere else, as they are no beans.
	 */
	public static List<HandlerMapping> withNested(Iterable<? extends HandlerMapping> mappings) {
		Set<HandlerMapping> found = new LinkedHashSet<>();
		collect(mappings, found);
		return List.copyOf(found);
	}

	private static void collect(Iterable<?> candidates, Set<HandlerMapping> found) {
		for (Object candidate : candidates) {
			if (candidate instanceof HandlerMapping mapping && found.add(mapping)
					&& mapping instanceof Iterable<?> nested) {
				collect(nested, found);
			}
		}
	}

	private List<HandlerMapping> outermost() {
		List<HandlerMapping> mappings = (this.servlet != null) ? this.servlet.getHandlerMappings() : null;
		return (mappings != null) ? mappings : Dispatchers.beansInOrder(context(), HandlerMapping.class);
	}

	/**
	 * What stands in a URL before a handler's own pattern.
	 */
	public List<String> prefixes() {
		return this.patterns.stream()
			.map((pattern) -> pattern.endsWith("/*") ? pattern.substring(0, pattern.length() - 2) : "")
			.distinct()
			.toList();
	}

	/**
	 * Chooses a handler as the servlet would. Mappings write attributes, so the request
	 * must be one whose attributes nobody else reads.
	 */
	public @Nullable HandlerExecutionChain lookUp(HttpServletRequest scratch) throws Exception {
		scratch.setAttribute(DispatcherServlet.WEB_APPLICATION_CONTEXT_ATTRIBUTE, context());
		scratch.removeAttribute(UrlPathHelper.PATH_ATTRIBUTE);
		ServletRequestPathUtils.parseAndCache(scratch);
		for (HandlerMapping mapping : outermost()) {
			HandlerExecutionChain chain = mapping.getHandler(scratch);
			if (chain != null) {
				return chain;
			}
		}
		return null;
	}

}
