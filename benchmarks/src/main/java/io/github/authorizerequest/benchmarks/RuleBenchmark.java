package io.github.authorizerequest.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

import org.springframework.aop.support.AopUtils;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.access.expression.DefaultHttpSecurityExpressionHandler;
import org.springframework.security.web.access.expression.WebExpressionAuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.Assert;

/**
 * One granted check of each kind of rule, three ways.
 */
@SuppressWarnings("NullAway.Init")
public class RuleBenchmark extends Measured {

	@Param({ "role", "role50", "compound", "bean" })
	public String rule;

	private ConfigurableApplicationContext context;

	private Check ours;

	private Supplier<String> proxied;

	private WebExpressionAuthorizationManager expression;

	private RequestAuthorizationContext request;

	@Setup
	public void start() throws Exception {
		this.context = Application.start(List.of(Check.NoCall.class));
		Check.logIn(this.rule.equals("role50") ? 50 : 3);
		Application.Theirs theirs = this.context.getBean(Application.Theirs.class);
		switch (this.rule) {
			case "compound" -> prepare("/ours/compound", theirs::compound, Application.COMPOUND);
			case "bean" -> prepare("/ours/bean/42", () -> theirs.bean(42), Application.BEAN);
			default -> prepare("/ours/role", theirs::role, Application.ROLE);
		}
		Assert.state(ours() && webExpression() && AopUtils.isAopProxy(theirs), "Each contender must grant");
	}

	@SuppressWarnings("deprecation")
	private void prepare(String path, Supplier<String> call, String text) throws Exception {
		this.ours = Check.of(this.context, path);
		this.proxied = call;
		DefaultHttpSecurityExpressionHandler handler = new DefaultHttpSecurityExpressionHandler();
		handler.setApplicationContext(this.context);
		handler.setRoleHierarchy(this.context.getBean(RoleHierarchy.class));
		this.expression = new WebExpressionAuthorizationManager(text);
		this.expression.setExpressionHandler(handler);
		this.request = new RequestAuthorizationContext(this.ours.request(),
				path.endsWith("42") ? Map.of("id", "42") : Map.of());
	}

	@TearDown
	public void stop() {
		this.context.close();
	}

	@Benchmark
	public boolean ours() throws Exception {
		return this.ours.run();
	}

	@Benchmark
	public String preAuthorize() {
		return this.proxied.get();
	}

	@Benchmark
	public boolean webExpression() {
		return this.expression.authorize(SecurityContextHolder.getContext()::getAuthentication, this.request)
			.isGranted();
	}

}
