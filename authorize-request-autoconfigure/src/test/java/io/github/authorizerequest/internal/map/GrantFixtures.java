package io.github.authorizerequest.internal.map;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * A bean that rules ask about the caller.
 */
public final class GrantFixtures {

	private GrantFixtures() {
	}

	@Component("grants")
	public static class Grants {

		int calls;

		public boolean has(String authority) {
			this.calls++;
			Authentication caller = SecurityContextHolder.getContext().getAuthentication();
			return caller != null && AuthorityUtils.authorityListToSet(caller.getAuthorities()).contains(authority);
		}

		public boolean header() {
			try {
				return ((ServletRequestAttributes) RequestContextHolder.getRequestAttributes()).getRequest()
					.getHeader("X") != null;
			}
			catch (RuntimeException ex) {
				return false;
			}
		}

		public boolean fail() {
			throw new IllegalStateException("No tenant");
		}

		public boolean refuse() {
			throw new AccessDeniedException("No");
		}

		public Boolean abstain() {
			return null;
		}

	}

}
