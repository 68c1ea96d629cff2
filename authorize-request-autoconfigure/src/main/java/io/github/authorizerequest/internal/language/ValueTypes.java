package io.github.authorizerequest.internal.language;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import io.github.authorizerequest.internal.rule.Members;
import io.github.authorizerequest.internal.rule.Syntax;

import org.springframework.core.ResolvableType;
import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.Indexer;
import org.springframework.expression.spel.ast.MethodReference;
import org.springframework.expression.spel.ast.NullLiteral;
import org.springframework.expression.spel.ast.Projection;
import org.springframework.expression.spel.ast.PropertyOrFieldReference;
import org.springframework.expression.spel.ast.Selection;
import org.springframework.util.ClassUtils;

/**
 * What start-up knows of the value of each part of a rule: its class and, for an
 * {@link Optional}, a collection or an array, the class of its items. {@code Object}
 * stands for a class that only a request can tell. A map's items count as unknown, since
 * MVC fills a map with strings whatever it declares.
 */
final class ValueTypes {

	private static final Set<String> GIVE_AN_ITEM = Set.of("get", "getFirst", "getLast", "orElseThrow");

	private final Map<SpelNode, ResolvableType> items = new IdentityHashMap<>();

	private final Map<SpelNode, Class<?>> classes = new IdentityHashMap<>();

	Class<?> of(SpelNode node) {
		return this.classes.getOrDefault(Syntax.last(node), Object.class);
	}

	void noteClass(SpelNode node, Class<?> type) {
		SpelNode step = Syntax.last(node);
		// A selection or projection may give a list, a map or an array.
		boolean unknown = step instanceof Selection || step instanceof Projection
				|| type == DecisionChecker.NoDecision.class;
		this.classes.put(step, unknown ? Object.class : ClassUtils.resolvePrimitiveIfNecessary(type));
	}

	Class<?> itemOf(SpelNode node) {
		return ClassUtils.resolvePrimitiveIfNecessary(item(node).toClass());
	}

	private ResolvableType item(SpelNode node) {
		return this.items.getOrDefault(Syntax.last(node), ResolvableType.NONE);
	}

	void noteItems(SpelNode node, ResolvableType declared) {
		// Spring resolves "? super Long" to Long, though the items may be anything.
		if (declared.getType().getTypeName().contains("? super")) {
			return;
		}
		ResolvableType holder = (declared.toClass() == Optional.class) ? declared : declared.asCollection();
		this.items.put(node, declared.isArray() ? declared.getComponentType() : holder.getGeneric(0));
	}

	/**
	 * Returns the class of a step's value.
	 * @param erased what it is without regard to type arguments
	 */
	Class<?> step(SpelNode receiver, SpelNode step, MemberOwner owner, Class<?> erased) {
		if (givesAnItem(step, owner) && itemOf(receiver) != Object.class) {
			noteItems(step, item(receiver));
			return itemOf(receiver);
		}
		ResolvableType declared = declared(step, owner);
		if (declared.toClass() == erased) {
			noteItems(step, declared);
		}
		return erased;
	}

	private static boolean givesAnItem(SpelNode step, MemberOwner owner) {
		boolean optional = owner.type() == Optional.class;
		if (!(step instanceof MethodReference call)) {
			return step instanceof Indexer && !optional;
		}
		// After "?." a name belongs first to what an Optional holds.
		if ((optional && call.isNullSafe()) || !(optional || owner.type().getName().startsWith("java.util."))) {
			return false;
		}
		return GIVE_AN_ITEM.contains(call.getName()) || (call.getName().equals("orElse") && call.getChildCount() == 1
				&& call.getChild(0) instanceof NullLiteral);
	}

	private static ResolvableType declared(SpelNode step, MemberOwner owner) {
		if (step instanceof MethodReference call) {
			List<Method> named = owner.methods(call.getName());
			return (named.size() == 1) ? ResolvableType.forMethodReturnType(named.get(0), owner.type())
					: ResolvableType.NONE;
		}
		if (step instanceof PropertyOrFieldReference property) {
			Method getter = Members.getter(owner.type(), property.getName());
			if (getter != null) {
				return ResolvableType.forMethodReturnType(getter, owner.type());
			}
			Field field = Members.field(owner.type(), property.getName());
			return (field != null) ? ResolvableType.forField(field, owner.type()) : ResolvableType.NONE;
		}
		return ResolvableType.NONE;
	}

}
