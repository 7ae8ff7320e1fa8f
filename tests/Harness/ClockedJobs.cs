namespace SmurfGen.Testing;

/// <summary>Jobs for a device and a clock.</summary>
internal static class ClockedJobs
{
    private const string Faithful = "Rounding = SmurfRounding.Faithful";

    private static readonly string[] Curves =
    [
        "Math.Tanh(3 * x)", "Math.Exp(-4 * x * x)", "Math.Sqrt(x + 1) - 0.5", "Math.Log(1.2 + x) / 2",
        "Math.Cos(2.5 * x)", "x / (1 + Math.Exp(-4 * x))", "1 / (2.1 + x)", "Math.Atan(4 * x) / 1.4",
        "Math.Asin(0.95 * x) / 1.4",
    ];

    private static readonly string[] Surfaces =
    [
        "x * y", "Math.Sqrt(x * x + y * y) / 1.5", "Math.Atan2(y, x) / 3.2", "x / (2.2 + y)", "Math.Tanh(x + 0.6 * y)",
        "Math.Max(x, 0.7 * y) - 0.1 * x", "Math.Exp(-x * x - y * y) * 0.9", "Math.Sin(2 * x) * y",
    ];

    public static SampleJob Sine { get; } =
        OfOne("sine, u16 → s16", "u16", "s16", "32767 * Math.Sin(2 * Math.PI * x / 65536)");

    public static SampleJob Gelu { get; } = OfOne(
        "gelu, s4.12 → s4.12",
        "s4.12",
        "s4.12",
        "x * (1 + MathNet.Numerics.SpecialFunctions.Erf(x / Math.Sqrt(2))) / 2");

    /// <summary>The same job with more settings.</summary>
    public static SampleJob With(this SampleJob job, string settings) =>
        job with { Settings = job.Settings.Length == 0 ? settings : $"{job.Settings}, {settings}" };

    public static SampleJob OfOne(string name, string input, string result, string value) => new(
        name,
        Faithful,
        $"[return: SmurfFormat(\"{result}\")] public static double F([SmurfFormat(\"{input}\")] double x) => {value};");

    public static SampleJob Atan2(int bits) => new($"atan2, s{bits} → s{bits}", Faithful, $"""
        [return: SmurfFormat("s{bits}"), SmurfWraps]
        public static double F([SmurfFormat("s{bits}")] double y, [SmurfFormat("s{bits}")] double x) =>
            Math.Atan2(y, x) * {1 << (bits - 1)} / Math.PI;
        """);

    /// <summary>A seeded function, kind of circuit, interface and clock.</summary>
    public static SampleJob Random(int seed, string device, (int Least, int Most) mhz)
    {
        var random = new Random(seed);
        int bits = random.Next(7, 16);
        string ports = Pick("Pipeline", "Pipeline", "AxiStream, MaxClocks = 1");
        string serial = Pick("Handshake", "Handshake", "AxiStream");
        string few = $"[SmurfFormat(\"s1.{(bits / 2) + 3}\")]";
        (SampleJob job, string protocol) = (seed % 6) switch
        {
            0 or 1 => (OfOne("", $"s1.{bits}", $"s2.{bits - 1}", Pick(Curves)), seed % 12 == 1 ? serial : ports),
            2 => (Surface("TargetMaxError = 0.008", few), ports),
            3 => (Surface($"TargetMaxError = 0.0{random.Next(1, 4)}, MaxClocks = 40", few), serial),
            4 => (WholeJobs.All[random.Next(WholeJobs.All.Length)].Job with { Settings = "" }, ports),
            _ => (Stochastic(), serial),
        };
        string memories = device == "Cells" ? "" : Pick("", ", Memories = 0", ", Memories = 2");
        return (job with { Name = $"seed {seed}" }).With(
            $"Device = SmurfDevice.{device}, TargetMhz = {random.Next(mhz.Least, mhz.Most)}, "
            + $"Interface = SmurfInterface.{protocol}{memories}");

        string Pick(params string[] options) => options[random.Next(options.Length)];

        SampleJob Surface(string target, string format) => new("", target, $"""
            [return: SmurfFormat("s2.8")]
            public static double F({format} double x, {format} double y) => {Pick(Surfaces)};
            """);

        SampleJob Stochastic()
        {
            string shape = $"States = {random.Next(3, 7)}, StreamLength = {32 << random.Next(5)}, "
                + $"Gate = SmurfGate.{Pick("Theta", "SigmaDelta", "Sum")}";

            // The paper's inputs start at 0, where an angle has no value.
            string function = random.Next(2) == 0
                ? $"(double x) => {Pick(Curves)}"
                : $"(double x, double y) => {Pick(Surfaces).Replace("(y, x)", "(y, x + 1)", StringComparison.Ordinal)}";
            return new SampleJob("", shape, $"public static double F{function};");
        }
    }
}
