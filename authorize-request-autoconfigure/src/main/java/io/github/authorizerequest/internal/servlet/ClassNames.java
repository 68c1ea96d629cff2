package io.github.authorizerequest.internal.servlet;

import java.util.regex.Pattern;

import org.springframework.aop.framework.AopProxyUtils;

/**
 * Names an object of the application's in a way that is the same in each run.
 */
public final class ClassNames {

	private static final Pattern GENERATED = Pattern.compile("\\$(\\$|\\d|Proxy).*");

	private ClassNames() {
	}

	/**
	 * A class's simple name, or for a lambda that of the class that holds it.
	 */
	public static String of(Object object) {
		return of(AopProxyUtils.ultimateTargetClass(object).getName());
	}

	public static String of(String className) {
		String name = GENERATED.matcher(className).replaceFirst("");
		return name.endsWith(".") ? "proxy"
				: name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1);
	}

}
