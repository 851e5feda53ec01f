package io.myostream.systemtests;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaModifier.FINAL;
import static com.tngtech.archunit.core.domain.JavaModifier.PROTECTED;
import static com.tngtech.archunit.core.domain.JavaModifier.PUBLIC;
import static com.tngtech.archunit.core.domain.JavaModifier.STATIC;
import static com.tngtech.archunit.core.domain.JavaModifier.SYNTHETIC;
import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaType;
import com.tngtech.archunit.core.domain.properties.HasModifiers;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a program can use of schemas and the libraries, one line for each type, supertype and
 * member. An inherited member counts as the type's own, so it may move to a supertype.
 */
final class PublicMembers {
  private static final String[] PACKAGES = {
    "io.myostream.schemas..",
    "io.myostream.signal..",
    "io.myostream.recordings..",
    "io.myostream.classifier..",
    "io.myostream.learning.."
  };

  /** Every object has these, whether or not its class overrides them. */
  private static final Set<String> UNIVERSAL = Set.of("equals", "hashCode", "toString");

  private PublicMembers() {}

  static Stream<String> lines() {
    return ProjectClasses.ALL.that(resideInAnyPackage(PACKAGES)).stream()
        .filter(PublicMembers::isReachable)
        .flatMap(type -> facts(type).map(fact -> type.getName() + " " + fact))
        .map(line -> line.replaceAll("io\\.myostream\\.|java\\.(lang|util)\\.(?=[A-Z])", ""));
  }

  private static Stream<String> facts(JavaClass type) {
    return Stream.of(
            Stream.of(type.isInterface() ? "interface" : "class"),
            Stream.of("extensible").filter(unused -> isExtensible(type)),
            Stream.concat(
                    type.getAllRawSuperclasses().stream(), type.getAllRawInterfaces().stream())
                .filter(parent -> !isOurs(parent) || isReachable(parent))
                .filter(parent -> !parent.getName().matches("java\\.lang\\.(Object|Record)"))
                .map(parent -> "is " + parent.getName()),
            Stream.of(type.getConstructors(), type.getAllMethods(), type.getAllFields())
                .<JavaMember>flatMap(Set::stream)
                .filter(member -> isOurs(member.getOwner()) && isVisible(member))
                .filter(member -> !UNIVERSAL.contains(member.getName()))
                .map(PublicMembers::signature))
        .flatMap(facts -> facts);
  }

  private static String signature(JavaMember member) {
    String name =
        (member.getModifiers().contains(PROTECTED) ? "protected " : "")
            + (member.getModifiers().contains(STATIC) ? "static " : "")
            + member.getName();
    return member instanceof JavaCodeUnit code
        ? name
            + code.getParameterTypes().stream()
                .map(JavaType::getName)
                .collect(joining(", ", "(", "): "))
            + code.getReturnType().getName()
        : name + ": " + ((JavaField) member).getType().getName();
  }

  private static boolean isExtensible(JavaClass type) {
    return !type.getModifiers().contains(FINAL)
        && type.getConstructors().stream().anyMatch(PublicMembers::isVisible);
  }

  private static boolean isOurs(JavaClass type) {
    return type.getName().startsWith("io.myostream.");
  }

  private static boolean isReachable(JavaClass type) {
    return isVisible(type) && type.getEnclosingClass().map(PublicMembers::isReachable).orElse(true);
  }

  private static boolean isVisible(HasModifiers one) {
    return !one.getModifiers().contains(SYNTHETIC)
        && (one.getModifiers().contains(PUBLIC) || one.getModifiers().contains(PROTECTED));
  }
}
