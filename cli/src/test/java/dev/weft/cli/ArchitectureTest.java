package dev.weft.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.lang.syntax.ArchRuleDefinition;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.weft");

  @Test
  void noPackagesImportEachOther() {
    SlicesRuleDefinition.slices()
        .matching("dev.weft.(**)")
        .should()
        .beFreeOfCycles()
        .check(CLASSES);
  }

  @Test
  void theCommandLineUsesOnlyWhatTheLibrariesExport() {
    ArchRuleDefinition.classes()
        .that()
        .resideInAPackage("dev.weft.cli")
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideOutsideOfPackage("dev.weft..")
                .or(
                    JavaClass.Predicates.resideInAnyPackage(
                        "dev.weft.cli",
                        "dev.weft.core",
                        "dev.weft.fst",
                        "dev.weft.io",
                        "..transform",
                        "..fst.channel",
                        "..fst.speaker",
                        "..io.corpus",
                        "..tasks..",
                        "..io.numbers",
                        "..io.report")))
        .check(CLASSES);
  }

  @Test
  void theTasksUseOnlyWhatTheLibrariesExport() {
    ArchRuleDefinition.classes()
        .that()
        .resideInAPackage("..tasks..")
        .should()
        .onlyDependOnClassesThat(
            JavaClass.Predicates.resideOutsideOfPackage("dev.weft..")
                .or(
                    JavaClass.Predicates.resideInAnyPackage(
                        "..tasks..",
                        "dev.weft.core",
                        "dev.weft.fst",
                        "dev.weft.io",
                        "..transform",
                        "..fst.channel",
                        "..fst.speaker",
                        "..io.corpus")))
        .check(CLASSES);
  }

  @Test
  void theEngineKnowsNoSpeaker() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage(
            "..fst.machine", "..fst.plan", "..fst.engine", "..fst.cascade", "..fst.answers")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..fst.speaker", "..fst.repairs")
        .check(CLASSES);
  }

  @Test
  void theSolversKnowNothingOfTheEngine() {
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAnyPackage("..fst.plan", "..fst.chart", "..fst.search", "..fst.construction")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("..fst.engine")
        .check(CLASSES);
  }
}
