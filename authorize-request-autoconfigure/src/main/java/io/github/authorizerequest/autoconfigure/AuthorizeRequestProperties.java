package io.github.authorizerequest.autoconfigure;

import java.util.List;
import java.util.Set;

import io.github.authorizerequest.internal.enforce.DenialStyle;
import io.github.authorizerequest.internal.handlers.Unannotated;
import io.github.authorizerequest.internal.language.KnownNames;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * The settings under {@code authorize-request}.
 *
 * @param enabled Whether handlers' rules are enforced. URL rules and the role hierarchy
 * stay in force either way.
 * @param roleHierarchy Chains such as "ADMIN > MANAGER > USER", from which the
 * RoleHierarchy bean is made. Each name is a role, unless it is among the known
 * authorities and not among the known roles.
 * @param unannotated What happens to a handler method that has no rule.
 * @param exemptPackages Packages, with their subpackages, whose controllers need no rule.
 * @param knownRoles The only roles that a rule may name. Not checked if empty.
 * @param knownAuthorities The only authorities that a rule may name. Not checked if
 * empty.
 * @param denialStyle The way that a denial takes. With method-security it reaches each
 * exception handler, as under PreAuthorize.
 * @param guardAnnotations Class names of the application's own annotations that guard
 * handlers. The review takes one for a decision. It enforces nothing.
 * @param openapi What goes into springdoc's description of the API.
 */
@ConfigurationProperties(AuthorizeRequestProperties.PREFIX)
record AuthorizeRequestProperties(@DefaultValue("true") boolean enabled, @DefaultValue List<String> roleHierarchy,
		@DefaultValue("allow") Unannotated unannotated, @DefaultValue List<String> exemptPackages,
		@DefaultValue List<String> knownRoles, @DefaultValue List<String> knownAuthorities,
		@DefaultValue("url-rules") DenialStyle denialStyle, @DefaultValue List<String> guardAnnotations,
		@DefaultValue Openapi openapi) {

	static final String PREFIX = "authorize-request";

	static final String HIERARCHY = PREFIX + ".role-hierarchy";

	AuthorizeRequestProperties {
		roleHierarchy = tidy(roleHierarchy);
		exemptPackages = tidy(exemptPackages);
		knownRoles = tidy(knownRoles);
		knownAuthorities = tidy(knownAuthorities);
		guardAnnotations = tidy(guardAnnotations);
	}

	KnownNames knownNames() {
		return new KnownNames(Set.copyOf(this.knownRoles), Set.copyOf(this.knownAuthorities), this.roleHierarchy);
	}

	private static List<String> tidy(List<String> values) {
		return List.of(StringUtils.tokenizeToStringArray(String.join(",", values), ",\r\n"));
	}

	/**
	 * The settings under {@code authorize-request.openapi}.
	 *
	 * @param includeRules Whether each operation shows its rule as x-authorize-request.
	 * API docs are often public.
	 */
	record Openapi(@DefaultValue("false") boolean includeRules) {
	}

}
