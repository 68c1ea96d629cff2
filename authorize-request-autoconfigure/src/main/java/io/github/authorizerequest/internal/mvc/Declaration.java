package io.github.authorizerequest.internal.mvc;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.expression.Problem;
import io.github.authorizerequest.internal.expression.RuleSite;
import io.github.authorizerequest.internal.expression.Suggestions;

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
record Declaration(String text, AnnotatedElement element) {

	// Neither a ${placeholder} nor a \p{Class} of a regular expression.
	private static final Pattern TEMPLATE = Pattern.compile("(?<!\\$|\\\\[pP])\\{([A-Za-z_]\\w*)}");

	private static final Set<String> INLINE_LIST_ITEMS = Set.of("principal", "authentication", "request", "true",
			"false", "null");

	static List<Declaration> on(AnnotatedElement element, RuleSite site, Collection<Problem> problems) {
		List<Declaration> declarations = new ArrayList<>();
		for (Annotation annotation : RuleAnnotations.on(element)) {
			if (annotation instanceof AuthorizeRequest direct) {
				declarations.add(new Declaration(direct.value(), element));
			}
			else {
				MergedAnnotations.from(annotation)
					.stream(AuthorizeRequest.class)
					.forEach((rule) -> declarations.add(new Declaration(expand(rule, site, problems), element)));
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
			text = TEMPLATE.matcher(text)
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

	private static String textOf(Object value) {
		if (value.getClass().isArray()) {
			return Arrays.stream(ObjectUtils.toObjectArray(value))
				.map(Declaration::textOf)
				.collect(Collectors.joining(","));
		}
		if (value instanceof ExpressionTemplateValueProvider provider) {
			return provider.getExpressionTemplateValue();
		}
		if (value instanceof Enum<?> constant) {
			return constant.name();
		}
		return (value instanceof Class<?> type) ? type.getName() : value.toString();
	}

	String place() {
		return RuleAnnotations.name(this.element);
	}

}
