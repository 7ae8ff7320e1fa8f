namespace SmurfGen.Package.Tests;

/// <summary>Packing is slow, so every class that needs the package shares one.</summary>
[CollectionDefinition(nameof(PackageTests.Packed))]
public sealed class SharedPackage : ICollectionFixture<PackageTests.Packed>;
