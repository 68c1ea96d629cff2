package io.github.authorizerequest.internal.language;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.rule.Conversions;
import io.github.authorizerequest.internal.rule.Members;
import io.github.authorizerequest.internal.rule.Syntax;
import org.jspecify.annotations.Nullable;

import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.MethodParameter;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.expression.TypeConverter;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.InlineList;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.NullLiteral;
import org.springframework.security.core.Authentication;

/**
 * Refuses a call whose arguments no overload can take, or which would pass only the first
 * of several values. Spring picks the overload by the values' real classes, so whatever a
 * subtype of a declared class could do is accepted, at most with a warning.
 */
record ArgumentChecker(RootModel root, ValueTypes types, RuleUnderCheck rule) {

	void check(MethodReference call, MemberOwner owner) {
		if (call.getChildCount() == 0 || !owner.hasFixedOverloads() || this.root.type() == Object.class
				|| this.root.resolvesMethodsItself() || (call.isNullSafe() && owner.type() == Optional.class)) {
			return;
		}
		List<Mismatch> mismatches = new ArrayList<>();
		for (Method method : owner.methods(call.getName())) {
			if (Members.takes(method, call.getChildCount())) {
				Mismatch worst = worst(call, BridgeMethodResolver.findBridgedMethod(method));
				if (worst == null) {
					return;
				}
				mismatches.add(worst);
			}
		}
		mismatches.stream().min(Comparator.comparing(Mismatch::fit)).ifPresent((best) -> report(best, mismatches));
	}

	/**
	 * Returns the argument that fits the method worst, or null if all may fit.
	 */
	private @Nullable Mismatch worst(MethodReference call, Method method) {
		Mismatch worst = null;
		int last = method.getParameterCount() - 1;
		for (int i = 0; i < call.getChildCount(); i++) {
			SpelNode argument = call.getChild(i);
			TypeDescriptor parameter = new TypeDescriptor(new MethodParameter(method, Math.min(i, last)));
			Fit fit = fit(argument, parameter);
			// A lone argument in the place of varargs may also stand for the whole array.
			if (method.isVarArgs() && i >= last && (fit != Fit.POSSIBLE || call.getChildCount() > last + 1)) {
				fit = fit(argument, Objects.requireNonNull(parameter.getElementTypeDescriptor()));
			}
			if (fit.compareTo((worst != null) ? worst.fit : Fit.POSSIBLE) > 0) {
				worst = new Mismatch(fit, argument, method);
			}
		}
		return worst;
	}

	private Fit fit(SpelNode argument, TypeDescriptor parameter) {
		Class<?> wanted = parameter.getObjectType();
		Class<?> given = classOf(argument);
		if (given == Optional.class && wanted != Optional.class) {
			given = this.types.itemOf(argument);
		}
		if (argument instanceof NullLiteral) {
			return parameter.isPrimitive() ? Fit.NEVER : Fit.POSSIBLE;
		}
		if (wanted.isAssignableFrom(given) || given == Void.class
				|| (argument instanceof InlineList && argument.getChildCount() < 2)) {
			return Fit.POSSIBLE;
		}
		TypeConverter converter = this.root.converter();
		if (Conversions.keepsOnlyTheFirst(converter, given, parameter)) {
			// The collection itself may implement the interface, as most do Serializable.
			return !wanted.isInterface() ? Fit.FIRST_ONLY : (isOfTheJdk(wanted) ? Fit.POSSIBLE : Fit.UNLIKELY);
		}
		MemberOwner value = Syntax.isRoot(argument) ? MemberOwner.exactly(given) : MemberOwner.declaredAs(given);
		if (given.isArray() || Stream.concat(Stream.of(given), value.classes().stream())
			.anyMatch((each) -> converter.canConvert(TypeDescriptor.valueOf(each), parameter))) {
			return Fit.POSSIBLE;
		}
		return value.isOpen() ? fitOfASubtype(given, parameter.getType()) : Fit.NEVER;
	}

	/**
	 * A subtype may be of the wanted type, or convert to it with a method such as
	 * {@code toUUID()}. A {@code Serializable}, like other types of the JDK, may even be
	 * a string.
	 */
	private static Fit fitOfASubtype(Class<?> given, Class<?> wanted) {
		if (isOfTheJdk(given) || given.isAssignableFrom(wanted) || wanted.isInterface()
				|| (given.isInterface() && !Modifier.isFinal(wanted.getModifiers()))) {
			return Fit.POSSIBLE;
		}
		// An enum or a number may be behind an interface, but it is never the caller.
		return (wanted.isPrimitive() && (!given.isInterface() || given == Authentication.class)) ? Fit.NEVER
				: Fit.UNLIKELY;
	}

	private static boolean isOfTheJdk(Class<?> type) {
		return type.getName().startsWith("java.");
	}

	private Class<?> classOf(SpelNode argument) {
		return Syntax.isRoot(argument) ? this.root.type() : this.types.of(argument);
	}

	private void report(Mismatch best, List<Mismatch> all) {
		String given = (best.argument instanceof NullLiteral) ? "null"
				: "this " + classOf(best.argument).getSimpleName();
		String misfit = given + " does not fit "
				+ all.stream()
					.map((each) -> signature(each.method))
					.distinct()
					.sorted()
					.collect(Collectors.joining(" or "));
		if (best.fit == Fit.UNLIKELY) {
			this.rule.warn(best.argument, misfit + ", unless its value is of a subtype that does");
		}
		else {
			this.rule.refuse(best.argument, misfit + ((best.fit == Fit.FIRST_ONLY)
					? ": Spring would pass only the first of its values; let the method take them all" : ""));
		}
	}

	private static String signature(Method method) {
		String parameters = Stream.of(method.getGenericParameterTypes())
			.map((type) -> type.getTypeName().replaceAll("[\\w.$]+[.$]", ""))
			.collect(Collectors.joining(", "));
		return method.getName() + "(" + (method.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
				+ ")";
	}

	/**
	 * How an argument fits a parameter, from best to worst.
	 */
	private enum Fit {

		POSSIBLE, UNLIKELY, FIRST_ONLY, NEVER

	}

	private record Mismatch(Fit fit, SpelNode argument, Method method) {
	}

}
