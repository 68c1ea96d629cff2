package io.github.authorizerequest.internal.voting;

/**
 * Stops an application that has a rule, and no {@code AccessDecisionManager} to decide
 * it.
 */
public final class UnfitManagerException extends IllegalStateException {

	/** The name of the bean that decides rules, whatever other managers there are. */
	public static final String MANAGER_BEAN = "authorizeRequestAccessDecisionManager";

	static final String KEEP_BOTH = """


			To keep a manager for something else, such as @Secured, give rules one of their own under this name:

			    @Bean
			    @Fallback
			    AccessDecisionManager %s(
			            @Qualifier("authorizeRequestVoter") AccessDecisionVoter<?> rules) {
			        return new AffirmativeBased(List.of(rules));
			    }""".formatted(MANAGER_BEAN);

	private static final long serialVersionUID = 1L;

	public UnfitManagerException(String problem) {
		super(problem + KEEP_BOTH);
	}

}
