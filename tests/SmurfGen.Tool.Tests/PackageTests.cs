using System.IO.Compression;
using System.Reflection.PortableExecutable;

namespace SmurfGen.Tool.Tests;

public sealed class PackageTests(InstalledTool tool) : IClassFixture<InstalledTool>, IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThePackageCarriesItsReadmeLicenceAndSymbols()
    {
        ZipFile.ExtractToDirectory(tool.Package, folder.Path);
        using var assembly = new PEReader(File.OpenRead($"{folder.Path}/tools/net10.0/any/SmurfGen.Tool.dll"));

        Assert.Contains("SmurfGen", folder.Read("README.md"));
        Assert.Contains("MIT", folder.Read("LICENSE"));
        Assert.Contains(assembly.ReadDebugDirectory(), e => e.Type == DebugDirectoryEntryType.EmbeddedPortablePdb);
    }

    [FactNeeding("iverilog")]
    public void WhatItBuildsPassesItsOwnTestBench()
    {
        string[] build = ["build", "-x^2 + erf(y)/2", "--range", "x=-0.5:1", "--stream-length", "32", "-o", "it's rtl"];
        ProgramResult run = tool.Run(folder.Path, build, ("LC_ALL", "de_DE.UTF-8")).Succeeded();
        string rtl = Path.Combine(folder.Path, "it's rtl");
        Programs.Run(rtl, "iverilog", "-o", "sim", "smurf_tb.v", "smurf.v", "smurf_core.v").Succeeded();

        Assert.Contains("x: -0.5 to 1", run.Output);
        Assert.Contains("PASS", Programs.Run(rtl, "vvp", "sim").Succeeded().Output);
    }

    [FactNeeding("iverilog", "yosys"), Trait("Speed", "Slow")]
    public void ItComparesInATemporaryFolderOfAnyNameAndLeavesNothingThere()
    {
        string temporary = Directory.CreateDirectory(Path.Combine(folder.Path, "it's a temp")).FullName;
        ProgramResult run = tool.Run(
            folder.Path, ["compare", "x", "--stream-length", "16", "--max-address-bits", "1"], ("TMPDIR", temporary));

        Assert.Contains("beats the SMURF", run.Succeeded().Output);
        Assert.Empty(Directory.GetFileSystemEntries(temporary));
    }

    [Fact]
    public void MissingProgramsAreNamedWithTheirPackages()
    {
        ProgramResult run = tool.Run(folder.Path, ["compare", "x", "--ice40"], ("PATH", ""));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("sudo apt install iverilog yosys nextpnr-ice40", run.Error);
    }
}
