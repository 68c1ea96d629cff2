package io.github.authorizerequest.internal.handlers;

/**
 * What a name in a rule stands for on one handler.
 *
 * @param source where its value comes from
 * @param index the parameter's index, or -1 if no parameter declares it
 */
public record HandlerVariable(Source source, int index) {

	/**
	 * Whether a parameter stands for it.
	 */
	public boolean isDeclared() {
		return this.index >= 0;
	}

	/**
	 * Whether a rule has to wait for MVC to resolve it.
	 */
	boolean isAwaited() {
		return this.source == Source.RESOLVER;
	}

	/**
	 * Where a value comes from.
	 */
	public enum Source {

		/** A URI variable that no parameter declares. */
		PATH,

		/** The same, where MVC may also bind it to a field of a form object. */
		PATH_AND_FORM,

		/** A path, query, header or cookie parameter, which can be read at any time. */
		REQUEST,

		/** Any other parameter, which only MVC can resolve, in its turn. */
		RESOLVER

	}

}
