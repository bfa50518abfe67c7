package dev.weft.cli;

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
    ArchRuleDefinition.noClasses()
        .that()
        .resideInAPackage("dev.weft.cli")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..core.forest",
            "..core.search",
            "..core.solve",
            "..core.util",
            "..fst.answers",
            "..fst.arcs",
            "..fst.search",
            "..fst.generator",
            "..fst.spelling",
            "..fst.cascade",
            "..fst.chart",
            "..fst.engine",
            "..fst.words",
            "..fst.construction",
            "..fst.machine",
            "..fst.repairs",
            "..io.arpa",
            "..io.lattice",
            "..io.rules",
            "..io.text")
        .check(CLASSES);
  }
}
