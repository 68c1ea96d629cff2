package io.github.authorizerequest.internal.rule;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.springframework.expression.spel.SpelNode;
import org.springframework.expression.spel.ast.VariableReference;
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
	 * The same test as a tree of {@code and}, {@code or} and {@code not}, for a node that
	 * gives all of them to Spring's evaluator at once.
	 */
	default Node inParts() {
		return this;
	}

	/**
	 * Whether it says {@code permitAll} and nothing else, whoever evaluates that.
	 */
	default boolean permitsAll() {
		return false;
	}

	/**
	 * The names of the variables that it reads.
	 */
	default Stream<String> variables() {
		return Stream.empty();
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
		public boolean permitsAll() {
			return this.value;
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
			AuthorizationResult before = evaluation.denial();
			for (Node part : this.parts) {
				if (part.test(evaluation) == this.isOr) {
					if (this.isOr) {
						// The alternatives that failed did not keep the caller out.
						evaluation.restoreDenial(before);
					}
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
			AuthorizationResult before = evaluation.denial();
			Outcomes outcomes = Outcomes.junction(this.isOr, Arrays.asList(this.parts),
					(part) -> part.testCaller(evaluation));
			if (outcomes.mayPass()) {
				evaluation.restoreDenial(before);
			}
			return outcomes;
		}

		@Override
		public boolean permitsAll() {
			return Arrays.stream(this.parts).allMatch(Node::permitsAll);
		}

		@Override
		public Stream<String> variables() {
			return Arrays.stream(this.parts).flatMap(Node::variables);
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
			// The operand's failure let the caller pass, so no denial may cite it.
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
		public Stream<String> variables() {
			return this.operand.variables();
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
			AuthorizationResult before = evaluation.denial();
			if (passes(evaluation)) {
				evaluation.restoreDenial(before);
				return true;
			}
			if (inParts() != this && Evaluation.lacksFactor(evaluation.denial())) {
				// Only the parts can tell whether the missing factor caused the denial.
				evaluation.restoreDenial(before);
				inParts().test(evaluation);
			}
			return false;
		}

		abstract boolean passes(Evaluation evaluation);

		@Override
		public boolean permitsAll() {
			return (inParts() != this) ? inParts().permitsAll()
					: RootFunction.of(this.source) == RootFunction.PERMIT_ALL;
		}

		@Override
		public Stream<String> variables() {
			return variablesIn(this.source);
		}

		private static Stream<String> variablesIn(SpelNode node) {
			return (node instanceof VariableReference variable) ? Stream.of(Syntax.variableName(variable))
					: Syntax.operands(node).stream().flatMap(Leaf::variablesIn);
		}

		@Override
		public String toString() {
			return this.source.toStringAST();
		}

	}

}
