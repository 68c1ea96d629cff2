package io.github.authorizerequest.internal.rule;

import java.util.Arrays;
import java.util.stream.Collectors;

import org.springframework.expression.spel.SpelNode;
import org.springframework.security.authorization.AuthorizationResult;

/**
 * A part of a compiled rule.
 */
public interface Node {

	boolean test(Evaluation evaluation);

	/**
	 * Whether it reads no bean, nothing of the request and no variable.
	 */
	default boolean readsCallerAlone() {
		return false;
	}

	/**
	 * Tests the parts that read only the caller, and takes it that any other part may
	 * pass or fail.
	 */
	default Outcomes testCaller(Evaluation evaluation) {
		try {
			return readsCallerAlone() ? Outcomes.of(test(evaluation)) : Outcomes.ANYTHING;
		}
		catch (RuntimeException ex) {
			evaluation.abort(ex);
			return Outcomes.ABORT;
		}
	}

	/**
	 * {@code permitAll} or {@code denyAll}.
	 */
	record Constant(boolean value) implements Node {

		@Override
		public boolean test(Evaluation evaluation) {
			if (!this.value) {
				evaluation.at(this);
			}
			return this.value;
		}

		@Override
		public boolean readsCallerAlone() {
			return true;
		}

		@Override
		public String toString() {
			return this.value ? "permitAll" : "denyAll";
		}

	}

	/**
	 * A chain of {@code or}, which the first true part decides, or of {@code and}, which
	 * the first false part decides.
	 */
	record Junction(boolean isOr, Node... parts) implements Node {

		@Override
		public boolean test(Evaluation evaluation) {
			for (Node part : this.parts) {
				if (part.test(evaluation) == this.isOr) {
					return this.isOr;
				}
			}
			if (this.isOr) {
				evaluation.at(this);
			}
			return !this.isOr;
		}

		@Override
		public boolean readsCallerAlone() {
			return Arrays.stream(this.parts).allMatch(Node::readsCallerAlone);
		}

		@Override
		public Outcomes testCaller(Evaluation evaluation) {
			return Outcomes.junction(this.isOr, Arrays.asList(this.parts), (part) -> part.testCaller(evaluation));
		}

		@Override
		public String toString() {
			return Arrays.stream(this.parts)
				.map(Node::toString)
				.collect(Collectors.joining(this.isOr ? " or " : " and ", "(", ")"));
		}

	}

	/**
	 * A negation.
	 */
	record Not(Node operand) implements Node {

		@Override
		public boolean test(Evaluation evaluation) {
			AuthorizationResult before = evaluation.denial();
			if (this.operand.test(evaluation)) {
				evaluation.at(this);
				return false;
			}
			// The operand's failure let the caller pass, so a later denial must not cite
			// it.
			evaluation.restoreDenial(before);
			return true;
		}

		@Override
		public boolean readsCallerAlone() {
			return this.operand.readsCallerAlone();
		}

		@Override
		public Outcomes testCaller(Evaluation evaluation) {
			AuthorizationResult before = evaluation.denial();
			Outcomes outcomes = this.operand.testCaller(evaluation).not();
			evaluation.restoreDenial(before);
			if (!outcomes.mayPass() && outcomes.mayFail()) {
				evaluation.at(this);
			}
			return outcomes;
		}

		@Override
		public String toString() {
			return "not " + this.operand;
		}

	}

	/**
	 * A test that stands for one piece of the rule's text.
	 */
	abstract class Leaf implements Node {

		private final SpelNode source;

		Leaf(SpelNode source) {
			this.source = source;
		}

		@Override
		public final boolean test(Evaluation evaluation) {
			evaluation.at(this);
			return passes(evaluation);
		}

		abstract boolean passes(Evaluation evaluation);

		@Override
		public String toString() {
			return this.source.toStringAST();
		}

	}

}
