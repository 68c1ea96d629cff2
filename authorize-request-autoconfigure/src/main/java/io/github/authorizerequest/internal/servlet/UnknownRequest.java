package io.github.authorizerequest.internal.servlet;

import java.lang.reflect.Proxy;

import org.springframework.expression.EvaluationException;

/**
 * Stands where a request would be, and notices being asked, even if whoever asked catches
 * the exception.
 */
public final class UnknownRequest {

	private boolean asked;

	/**
	 * Makes an object of which no question can be answered.
	 */
	public <T> T standIn(Class<T> type) {
		return type.cast(Proxy.newProxyInstance(UnknownRequest.class.getClassLoader(), new Class<?>[] { type },
				(proxy, method, arguments) -> {
					throw ask();
				}));
	}

	/**
	 * Notes a question, and returns the exception that answers it.
	 */
	public RuntimeException ask() {
		this.asked = true;
		return new UnknownException();
	}

	public boolean wasAsked() {
		return this.asked;
	}

	public void forget() {
		this.asked = false;
	}

	/**
	 * Spring's URL rules wrap this type in an exception that quotes their expression.
	 */
	private static final class UnknownException extends EvaluationException {

		private static final long serialVersionUID = 1L;

		UnknownException() {
			super("Only a real request can tell");
		}

		@Override
		public Throwable fillInStackTrace() {
			return this;
		}

	}

}
