using System.Text;
using System.Text.Json.Nodes;

namespace SmurfGen.Tool.Tests;

public sealed class BuildTests : IDisposable
{
    private const string Source = """
        using SmurfGen;

        static partial class M
        {
            // Size in µm.
            [SmurfApprox(StreamLength = 16)]
            static double Square(double é) =>
                é * é;
        }
        """;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(65001, true, "\r\n")]
    [InlineData(1200, true, "\r\n")]
    [InlineData(1201, true, "\n")]
    [InlineData(65001, false, "\r")]
    [InlineData(12000, true, "\n")]
    public async Task EncodingsAndLineEndingsChangeNothing(int codePage, bool mark, string ending)
    {
        string file = folder.Write("M.cs", Source);
        await BuildAsync(file);
        Encoding encoding = Encoding.GetEncoding(codePage);
        byte[] text = encoding.GetBytes(Source.ReplaceLineEndings(ending));
        File.WriteAllBytes(file, mark ? [.. encoding.Preamble, .. text] : text);

        Assert.Equal([false, false, false], Changed(await BuildAsync(file)));
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("iso-8859-1")]
    public async Task CodeInAnEncodingWithoutAMarkNeedsItsName(string encoding)
    {
        string file = folder.Write("M.cs", "");
        File.WriteAllBytes(file, Encoding.GetEncoding(encoding).GetBytes(Source));

        Assert.Contains("--encoding", (await Shell.RunAsync("build", file, "--out", folder.Path)).Error);
        await BuildAsync(file, "--encoding", encoding);
        Assert.Contains("u00e9_i", File.ReadAllText(Directory.GetFiles(folder.Path, "*Smurf.v").Single()));
    }

    [Fact]
    public async Task ACommentInAnotherEncodingChangesNothing()
    {
        string code = Source.Replace('é', 'x');
        string file = folder.Write("M.cs", code);
        await BuildAsync(file);
        File.WriteAllText(file, $"/// <summary>At 20 °C.</summary>\n{code}\n// Größe", Encoding.Latin1);

        Assert.Equal([false, false, false], Changed(await BuildAsync(file)));
    }

    [Fact]
    public async Task OnlyFilesThatChangeAreTouched()
    {
        Assert.Equal([true, true, true], Changed(await BuildAsync("x^2")));
        var longAgo = new DateTime(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(Path.Combine(folder.Path, "smurf.v"), longAgo);
        File.AppendAllText(Path.Combine(folder.Path, "smurf_tb.v"), "// An edit.");

        Assert.Equal([false, false, true], Changed(await BuildAsync("x^2")));
        Assert.Equal(longAgo, File.GetLastWriteTimeUtc(Path.Combine(folder.Path, "smurf.v")));
        Assert.Equal(3, Directory.GetFiles(folder.Path).Length);
    }

    [Fact]
    public async Task AFileOfTheUsersStopsAllWriting()
    {
        string usersFile = folder.Write("smurf_tb.v", "module mine; endmodule");
        ProgramResult run = await Shell.RunAsync("build", "x^2", "--stream-length", "16", "--out", folder.Path);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("smurf_tb.v' was not written by SmurfGen", run.Error);
        Assert.Equal([usersFile], Directory.GetFiles(folder.Path));
        Assert.Equal("module mine; endmodule", File.ReadAllText(usersFile));
    }

    [Fact]
    public async Task JsonIsEnoughToDecodeTheResult()
    {
        JsonNode circuit = (await BuildAsync("line(t) = (up: 3t + 1, down: -t)", "--range", "t=-1:1"))["circuits"]![0]!;

        Assert.Equal("line", (string?)circuit["module"]);
        Assert.Equal("t_i", (string?)circuit["inputs"]![0]!["port"]);
        JsonNode up = circuit["outputs"]![0]!;
        Assert.Equal(("result_up_o", -2, 4), ((string?)up["port"], (double)up["min"]!, (double)up["max"]!));

        // At the top code the chain stays in its top state for nearly every clock.
        double count = 16.0 * (int)up["thresholds"]![3]! / (1 << (int)circuit["thresholdBits"]!);
        Assert.Equal(4, (double)up["offset"]! + ((double)up["step"]! * count), 1.5);
    }

    [Fact]
    public async Task HelpersMayBeInOtherFilesAndUnrelatedErrorsDoNotMatter()
    {
        string main = folder.Write("a b/Main's.cs", """
            Console.WriteLine(M.FSmurf.Evaluate(Unknown.Value));
            static partial class M
            {
                [SmurfApprox] internal static double F(double x) => Helper.Scale * x;
                [SmurfApprox] static double Broken(double x) => Missing(x);
            }
            """);
        string helper = folder.Write("Helper.cs", """
            static class Helper
            {
            #if LARGE
                public const double Scale = 7;
            #else
                public const double Scale = 1;
            #endif
            }
            """);
        JsonNode result = await BuildAsync(main, helper, "--method", "M.F", "--define", "LARGE");

        Assert.Equal(7, (double)result["circuits"]!.AsArray().Single()!["outputMax"]!);
    }

    [Fact]
    public async Task TheUsersCodeIsNeverRun()
    {
        string witness = Path.Combine(folder.Path, "ran");
        string file = folder.Write("M.cs", $$"""
            static partial class M
            {
                [System.Runtime.CompilerServices.ModuleInitializer]
                internal static void Start() => File.WriteAllText(@"{{witness}}", "");
                [SmurfApprox] static double Pure(double x) => x * x;
                [SmurfApprox] static double Impure(double x) { Start(); return x; }
            }
            """);
        await BuildAsync(file, "--method", "Pure");
        ProgramResult impure = await Shell.RunAsync("build", file, "--method", "Impure", "--out", folder.Path);

        Assert.Contains("SMURF007", impure.Error);
        Assert.False(File.Exists(witness));
    }

    [Fact]
    public async Task APoorFitIsAWarningInTheTermsOfFlags()
    {
        JsonNode warning = (await BuildAsync("sin(40x)"))["diagnostics"]!.AsArray().Single()!;

        Assert.Equal(("warning", "SMURF012"), ((string?)warning["severity"], (string?)warning["code"]));
        Assert.Contains("--target-mean-error", (string?)warning["message"]);
    }

    private static IEnumerable<bool> Changed(JsonNode result) =>
        result["files"]!.AsArray().Select(file => (bool)file!["changed"]!);

    private Task<JsonNode> BuildAsync(params string[] arguments) =>
        Shell.JsonAsync(["build", .. arguments, "--stream-length", "16", "--out", folder.Path]);
}
