package io.github.authorizerequest.autoconfigure;

import java.nio.file.Path;
import java.util.Map;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMapCallers;
import io.github.authorizerequest.AccessReview;
import io.github.authorizerequest.AuthorizeRequestRules;
import io.github.authorizerequest.internal.endpoint.AccessPage;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.review.Reviewer;
import io.github.authorizerequest.internal.url.Links;
import io.github.authorizerequest.internal.url.UrlRuleFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.util.Assert;

/**
 * The bean that applications see.
 */
record ApplicationRules(UrlRuleFactory urlRules, RequestMatcher annotatedHandlers, Links links,
		AccessMapper mapper) implements AuthorizeRequestRules {

	@Override
	public AuthorizationManager<RequestAuthorizationContext> access(String rule) {
		return this.urlRules.create(rule);
	}

	@Override
	public boolean canAccess(@Nullable Authentication authentication, String method, String path) {
		return this.links.canAccess(authentication, method, path);
	}

	@Override
	public AccessMap accessMap() {
		return this.mapper.model(null).map();
	}

	@Override
	public AccessMap accessMap(Map<String, ? extends @Nullable Authentication> callers) {
		Assert.notNull(callers, "Name at least one caller");
		return this.mapper.model(callers).map();
	}

	@Override
	public AccessReview review() {
		return new Reviewer(this.mapper).review(this.mapper.model(null));
	}

	@Override
	public void writePage(Path page) {
		page().write(page, null);
	}

	@Override
	public void writePage(Path page, Path accepted) {
		Assert.notNull(accepted, "Name the file of accepted findings, or call writePage(page)");
		page().write(page, accepted);
	}

	private AccessPage page() {
		return new AccessPage(this.mapper, this.mapper.root().getBeanProvider(AccessMapCallers.class));
	}

}
