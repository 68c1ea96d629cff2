package io.github.authorizerequest.internal.handlers;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.language.Suggestions;

import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.security.core.annotation.ExpressionTemplateValueProvider;
import org.springframework.util.ObjectUtils;

/**
 * A rule's text, with templates filled in, and where it stands.
 *
 * @param text the text
 * @param element the class or method that carries it
 */
public record RuleDeclaration(String text, AnnotatedElement element) {

	// Neither a ${placeholder} nor a \p{Class} of a regular expression.
	static final Pattern TEMPLATE = Pattern.compile("(?<!\\$|\\\\[pP])\\{([A-Za-z_]\\w*)}");

	private static final Set<String> INLINE_LIST_ITEMS = Set.of("principal", "authentication", "request", "true",
			"false", "null");

	/**
	 * Returns those rules on an element whose {@link AuthorizeRequest#always} is as
	 * given.
	 */
	public static List<RuleDeclaration> on(AnnotatedElement element, boolean always, RuleSite site,
			Collection<Problem> problems) {
		List<RuleDeclaration> declarations = new ArrayList<>();
		for (Annotation annotation : RuleAnnotations.on(element)) {
			if (!(annotation instanceof AuthorizeRequest direct)) {
				MergedAnnotations.from(annotation)
					.stream(AuthorizeRequest.class)
					.filter((rule) -> rule.getBoolean("always") == always)
					.forEach((rule) -> declarations.add(new RuleDeclaration(expand(rule, site, problems), element)));
			}
			else if (direct.always() == always) {
				declarations.add(new RuleDeclaration(direct.value(), element));
			}
		}
		return declarations;
	}

	private static String expand(MergedAnnotation<AuthorizeRequest> rule, RuleSite site, Collection<Problem> problems) {
		String text = rule.getString("value");
		Set<String> names = new HashSet<>();
		for (MergedAnnotation<?> source = rule.getMetaSource(); source != null; source = source.getMetaSource()) {
			Map<String, Object> attributes = source.asMap();
			names.addAll(attributes.keySet());
			text = TEMPLATE.matcher(spread(text, attributes, site, problems))
				.replaceAll((template) -> Matcher
					.quoteReplacement(textOf(attributes.getOrDefault(template.group(1), template.group()))));
		}
		for (Matcher left = TEMPLATE.matcher(text); left.find();) {
			if (!INLINE_LIST_ITEMS.contains(left.group(1))) {
				problems.add(new Problem(site.describe(), text, left.start(), left.end(),
						"unresolved template: @" + rule.getRoot().getType().getSimpleName() + " has no such attribute"
								+ Suggestions.didYouMean(left.group(1), names)));
			}
		}
		return text;
	}

	private static String spread(String text, Map<String, Object> attributes, RuleSite site,
			Collection<Problem> problems) {
		Map<String, List<String>> arrays = new HashMap<>();
		attributes.forEach((name, value) -> {
			if (value.getClass().isArray() && Array.getLength(value) > 1) {
				arrays.put("{" + name + "}", textsOf(value));
			}
		});
		return arrays.isEmpty() ? text : new ArrayTemplates(text).spread(arrays, (place, message) -> problems
			.add(new Problem(site.describe(), text, place.start(), place.end(), message)));
	}

	private static List<String> textsOf(Object array) {
		return Arrays.stream(ObjectUtils.toObjectArray(array)).map(RuleDeclaration::textOf).toList();
	}

	private static String textOf(Object value) {
		if (value.getClass().isArray()) {
			return String.join(",", textsOf(value));
		}
		if (value instanceof ExpressionTemplateValueProvider provider) {
			return provider.getExpressionTemplateValue();
		}
		if (value instanceof Enum<?> constant) {
			return constant.name();
		}
		return (value instanceof Class<?> type) ? type.getName() : value.toString();
	}

	public String place() {
		return RuleAnnotations.name(this.element);
	}

}
