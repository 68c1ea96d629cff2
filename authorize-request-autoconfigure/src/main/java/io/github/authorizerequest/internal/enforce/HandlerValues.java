package io.github.authorizerequest.internal.enforce;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;

import io.github.authorizerequest.internal.handlers.FormFields;
import io.github.authorizerequest.internal.handlers.Guard;
import io.github.authorizerequest.internal.handlers.HandlerVariable;
import io.github.authorizerequest.internal.handlers.HandlerVariable.Source;
import io.github.authorizerequest.internal.rule.Evaluation;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;
import io.github.authorizerequest.internal.rule.Variables;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.core.Authentication;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;

/**
 * The values that one request's rule and handler share. Whichever needs one first has it
 * resolved, and the other gets the same object.
 */
final class HandlerValues implements Variables {

	private static final Object UNRESOLVED = new Object();

	private final EarlyArguments arguments;

	private final Guard guard;

	private final HandlerMethod handler;

	private final ServletWebRequest request;

	private final Map<String, String> uriVariables;

	private final @Nullable Object[] values;

	private @Nullable Evaluation evaluation;

	HandlerValues(EarlyArguments arguments, Guard guard, HandlerMethod handler, ServletWebRequest request) {
		this.arguments = arguments;
		this.guard = guard;
		this.handler = handler;
		this.request = request;
		this.uriVariables = uriVariables(request.getRequest());
		this.values = new Object[handler.getMethodParameters().length];
		Arrays.fill(this.values, UNRESOLVED);
	}

	@SuppressWarnings("unchecked")
	static Map<String, String> uriVariables(HttpServletRequest request) {
		return (Map<String, String>) Objects
			.requireNonNullElse(request.getAttribute(HandlerMapping.URI_TEMPLATE_VARIABLES_ATTRIBUTE), Map.of());
	}

	/**
	 * The rule with these values. For the same caller it is the same evaluation, which
	 * knows the parts that have passed.
	 */
	Evaluation evaluation(Authentication caller) {
		if (this.evaluation == null || this.evaluation.caller() != caller) {
			this.evaluation = new Evaluation(Objects.requireNonNull(this.guard.rule()), caller,
					this.request.getRequest(), this.uriVariables, this);
		}
		return this.evaluation;
	}

	/**
	 * Whether a value that was resolved so far could be changed by binding a form, as an
	 * entity can that is also the form object.
	 */
	boolean mayChange() {
		for (Object value : this.values) {
			if (value != UNRESOLVED && value != null && !ClassUtils.isSimpleValueType(value.getClass())) {
				return true;
			}
		}
		return false;
	}

	@Override
	public @Nullable Object value(String name) {
		HandlerVariable variable = this.guard.variables().get(name);
		if (variable == null) {
			return NONE.value(name);
		}
		if (!variable.isDeclared()) {
			return uriVariable(name, variable.source());
		}
		if (this.values[variable.index()] == UNRESOLVED) {
			this.values[variable.index()] = (variable.source() == Source.RESOLVER) ? NONE.value(name)
					: this.arguments.resolve(this.handler, variable.index(), this.request);
		}
		return this.values[variable.index()];
	}

	private @Nullable Object uriVariable(String name, Source source) {
		Object value = Variables.of(this.uriVariables).value(name);
		if (source == Source.PATH_AND_FORM && FormFields.isOverridden(this.request.getRequest(), name, value)) {
			throw Denial.exception(RuleAuthorizer.refuse(this.guard.name(),
					"a request parameter would give the form object another " + name + " than the path's"));
		}
		return value;
	}

	@Nullable Object resolveOnce(int index, Callable<@Nullable Object> resolver) throws Exception {
		if (this.values[index] == UNRESOLVED) {
			this.values[index] = resolver.call();
		}
		return this.values[index];
	}

}
