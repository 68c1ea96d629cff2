package io.github.authorizerequest.internal.map;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

import io.github.authorizerequest.internal.servlet.Routes;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.util.ResourceUtils;
import org.springframework.util.StringUtils;

/**
 * Writes down the URL rules over a resource handler that no one rule covers. Patterns
 * cannot be listed, so it asks about the folders and files that the handler has, and
 * names those whose rule is not the usual one.
 */
final class ResourceRules {

	private static final int MOST_ENTRIES = 2_000;

	private final Function<String, RouteUrlRules> judges;

	private final List<Resource> locations;

	private final Set<String> parts = new TreeSet<>();

	private int entries;

	ResourceRules(Function<String, RouteUrlRules> judges, List<Resource> locations) {
		this.judges = judges;
		this.locations = locations;
	}

	/**
	 * Lists the exceptions to the usual rule under a pattern, each as "path: rule".
	 */
	Set<String> exceptions(String pattern, @Nullable String usual) {
		if (pattern.matches("[^*?{]*/\\*\\*")) {
			visit(pattern.substring(0, pattern.length() - 2), "", usual);
		}
		return this.parts;
	}

	private void visit(String base, String folder, @Nullable String usual) {
		for (String name : list(folder)) {
			if (this.entries++ >= MOST_ENTRIES) {
				return;
			}
			String path = base + folder + name + (name.endsWith("/") ? "**" : "");
			RouteUrlRules judge = this.judges.apply(path);
			String text = judge.text();
			if (name.endsWith("/") && judge.dependsOnPath()) {
				visit(base, folder + name, usual);
			}
			if (text != null && !text.equals(usual)) {
				// A bundle's name changes with each build, and its rule does not.
				String kind = base + folder + "*." + StringUtils.getFilenameExtension(name);
				boolean byKind = !name.endsWith("/") && text.equals(this.judges.apply(Routes.example(kind)).text());
				this.parts.add((byKind ? kind : path) + ": " + text);
			}
		}
	}

	/**
	 * The names in a folder of any location, with a slash after each folder's.
	 */
	private Set<String> list(String folder) {
		Set<String> names = new TreeSet<>();
		for (Resource location : this.locations) {
			try {
				list(location, folder, names);
			}
			catch (IOException ex) {
				LogFactory.getLog(ResourceRules.class).trace("A location of resources cannot be listed", ex);
			}
		}
		return names;
	}

	private static void list(Resource location, String folder, Set<String> names) throws IOException {
		List<Resource> roots = (location instanceof ClassPathResource onClassPath)
				? List.of(new PathMatchingResourcePatternResolver(onClassPath.getClassLoader())
					.getResources("classpath*:" + onClassPath.getPath()))
				: List.of(location);
		for (Resource root : roots) {
			if (root.isFile()) {
				for (File file : Objects.requireNonNullElse(new File(root.getFile(), folder).listFiles(),
						new File[0])) {
					names.add(file.getName() + (file.isDirectory() ? "/" : ""));
				}
			}
			else if (ResourceUtils.isJarURL(root.getURL())) {
				String start = root.getURL() + folder;
				for (Resource entry : new PathMatchingResourcePatternResolver().getResources(start + "**")) {
					String url = entry.getURL().toString();
					if (url.startsWith(start) && !url.equals(start)) {
						names.add(StringUtils.uriDecode(url.substring(start.length()).replaceFirst("/.*", "/"),
								StandardCharsets.UTF_8));
					}
				}
			}
		}
	}

}
