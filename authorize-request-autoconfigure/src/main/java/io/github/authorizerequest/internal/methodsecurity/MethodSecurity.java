package io.github.authorizerequest.internal.methodsecurity;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.handlers.BeanTypes;
import org.jspecify.annotations.Nullable;

import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.framework.autoproxy.InfrastructureAdvisorAutoProxyCreator;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.annotation.AnnotationConfigurationException;
import org.springframework.security.authorization.method.AuthorizationManagerAfterMethodInterceptor;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;

/**
 * Spring's method security on one bean: which annotations it finds on a method, and
 * whether it enforces them. The bean's own advisors tell. A bean that does not exist yet
 * is not created; the advisors that its context would give it tell instead.
 */
public final class MethodSecurity {

	private static final String STANDARD_ADVICE = "org.springframework.security.config.annotation.method.configuration.DeferringMethodInterceptor";

	private static final String LEGACY_ADVISOR = "org.springframework.security.access.intercept.aopalliance.MethodSecurityMetadataSourceAdvisor";

	private final ApplicationContext context;

	private final Class<?> type;

	private final List<SecurityAdvisor> advisors = new ArrayList<>();

	private boolean subclassed;

	private MethodSecurity(ApplicationContext context, @Nullable Object bean, Class<?> type) {
		this.context = context;
		this.type = type;
		Object layer = bean;
		while (layer instanceof Advised proxy) {
			this.subclassed |= AopUtils.isCglibProxy(proxy);
			Stream.of(proxy.getAdvisors()).forEach(this::add);
			layer = AopProxyUtils.getSingletonTarget(proxy);
		}
		if (layer == null || AopUtils.isAopProxy(layer)) {
			this.subclassed |= !type.isInterface();
			expectedAdvisors(context).forEach(this::add);
		}
	}

	/**
	 * Takes a bean or its name, as a handler method holds it, and the context that looks
	 * it up.
	 */
	public static MethodSecurity of(ApplicationContext context, Object bean) {
		if (!(bean instanceof String name)) {
			return new MethodSecurity(context, bean, BeanTypes.behind(bean));
		}
		if (!context.containsLocalBean(name) && context.getParent() != null) {
			return of(context.getParent(), name);
		}
		ConfigurableListableBeanFactory beans = ((ConfigurableApplicationContext) context).getBeanFactory();
		return new MethodSecurity(context, BeanTypes.existing(beans, name),
				Objects.requireNonNullElse(BeanTypes.behind(beans, name), Object.class));
	}

	private static Collection<Advisor> expectedAdvisors(ApplicationContext context) {
		String creator = AopConfigUtils.AUTO_PROXY_CREATOR_BEAN_NAME;
		if (!context.containsLocalBean(creator)) {
			return List.of();
		}
		if (!context.isTypeMatch(creator, InfrastructureAdvisorAutoProxyCreator.class)) {
			return BeanFactoryUtils.beansOfTypeIncludingAncestors(context, Advisor.class, true, false).values();
		}
		ConfigurableListableBeanFactory beans = ((ConfigurableApplicationContext) context).getBeanFactory();
		return Stream.of(beans.getBeanNamesForType(Advisor.class, true, false))
			.filter((name) -> beans.containsBeanDefinition(name)
					&& beans.getBeanDefinition(name).getRole() == BeanDefinition.ROLE_INFRASTRUCTURE)
			.map((name) -> beans.getBean(name, Advisor.class))
			.toList();
	}

	private void add(Advisor candidate) {
		if (candidate instanceof PointcutAdvisor advisor) {
			boolean legacy = advisor.getClass().getName().equals(LEGACY_ADVISOR);
			Object advice = legacy ? advisor : advisor.getAdvice();
			boolean standard = advice.getClass().getName().equals(STANDARD_ADVICE);
			if (standard || legacy || advice instanceof AuthorizationManagerBeforeMethodInterceptor
					|| advice instanceof AuthorizationManagerAfterMethodInterceptor) {
				this.advisors.add(new SecurityAdvisor(advisor.getPointcut(), standard,
						Stream.of(MethodAnnotation.values())
							.filter((group) -> group.attracts(advisor.getPointcut()))
							.toList()));
			}
		}
	}

	/**
	 * Whether a method of a class may have an annotation. It is quick, and looks at no
	 * bean.
	 */
	public static boolean mayBeOn(Class<?> type) {
		return !MethodAnnotation.in(type).isEmpty();
	}

	/**
	 * The bean's class, behind any proxy.
	 */
	public Class<?> type() {
		return this.type;
	}

	/**
	 * Lists the method's annotations, enforced or not, in the order in which they run.
	 */
	public List<Check> on(Method method) {
		List<Check> checks = new ArrayList<>();
		for (MethodAnnotation group : MethodAnnotation.in(this.type)) {
			try {
				Annotation found = group.find(method, this.type);
				Annotation passedOver = (found != null) ? null : group.on(this.type);
				if (found != null) {
					checks.add(check(group, found, method));
				}
				else if (passedOver != null) {
					checks.add(new Check(group, passedOver, State.IGNORED,
							"Spring Security does not apply a class's annotation to a method that the class inherits",
							"Override the method in this class, or annotate it where it is declared.", this.context));
				}
			}
			catch (AnnotationConfigurationException ex) {
				checks.add(check(group, null, method));
			}
		}
		return checks;
	}

	/**
	 * Whether an authorization advisor other than those of {@code @EnableMethodSecurity}
	 * stands before the method. It may need no annotation, or read one in its own way.
	 */
	public boolean hasCustomAdvisor(Method method) {
		return this.advisors.stream().anyMatch((advisor) -> !advisor.standard && advisor.matches(method, this.type))
				&& whyNotIntercepted(method) == null;
	}

	private Check check(MethodAnnotation group, @Nullable Annotation annotation, Method method) {
		ApplicationContext enabledIn = group.enabledIn(this.context);
		ApplicationContext source = (enabledIn != null) ? enabledIn : this.context;
		if (group.isWovenIn(this.context)) {
			return new Check(group, annotation, State.UNKNOWN, "it takes effect only if AspectJ has woven the class",
					null, source);
		}
		String reason = whyNotIntercepted(method);
		String remedy = "Make the method public, and neither final nor static.";
		if (this.advisors.stream()
			.noneMatch((advisor) -> advisor.groups.contains(group) && advisor.matches(method, this.type))) {
			if (enabledIn == null) {
				reason = "there is no " + group.enablingAnnotation();
				remedy = "Put that annotation on a configuration class.";
			}
			else if (enabledIn != this.context) {
				reason = "the bean is in a child context, which needs its own " + group.enablingAnnotation();
				remedy = "Put that annotation on a configuration class of the child context.";
			}
			else if (reason == null) {
				reason = "the bean has no proxy with method security; it may have been created too early, or outside the context";
				remedy = "Let Spring create the bean, and inject it into no BeanPostProcessor.";
			}
		}
		if (reason != null) {
			return new Check(group, annotation, State.IGNORED, reason, remedy, source);
		}
		return new Check(group, annotation, State.ENFORCED,
				(annotation != null) ? null : "several such annotations compete, so Spring Security fails each call",
				null, source);
	}

	private @Nullable String whyNotIntercepted(Method method) {
		Method specific = AopUtils.getMostSpecificMethod(method, this.type);
		int modifiers = specific.getModifiers();
		int barring = modifiers & (Modifier.PRIVATE | Modifier.STATIC | (this.subclassed ? Modifier.FINAL : 0));
		if (barring != 0) {
			return "the method is " + Modifier.toString(barring) + ", so no proxy can intercept it";
		}
		boolean outOfReach = (modifiers & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0
				&& !specific.getDeclaringClass().getPackageName().equals(this.type.getPackageName());
		return outOfReach ? "the method is package-private in another package, so no proxy can intercept it" : null;
	}

	/**
	 * Whether Spring acts on an annotation.
	 */
	public enum State {

		/** Each call from outside the bean meets it. */
		ENFORCED,

		/** No call meets it. */
		IGNORED,

		/** Only a call can tell. */
		UNKNOWN

	}

	/**
	 * One annotation on one method.
	 *
	 * @param group the kind of annotation
	 * @param annotation the annotation, or {@code null} if several compete
	 * @param state whether Spring acts on it
	 * @param reason what is amiss, as a clause; {@code null} only if it is enforced
	 * @param remedy how to have it enforced, as a sentence, if it is ignored
	 * @param context the context whose beans give it its meaning
	 */
	public record Check(MethodAnnotation group, @Nullable Annotation annotation, State state, @Nullable String reason,
			@Nullable String remedy, ApplicationContext context) {

		/**
		 * The annotation as {@code @Secured("A", "B")}.
		 */
		public String text() {
			return this.group.text(this.annotation);
		}

		/**
		 * Whether it is ignored because nothing enables its kind.
		 */
		public boolean isSwitchedOff() {
			return this.state == State.IGNORED && this.group.enabledIn(this.context) == null;
		}

	}

	private record SecurityAdvisor(Pointcut pointcut, boolean standard, List<MethodAnnotation> groups) {

		boolean matches(Method method, Class<?> type) {
			return this.pointcut.getClassFilter().matches(type)
					&& this.pointcut.getMethodMatcher().matches(method, type);
		}

	}

}
