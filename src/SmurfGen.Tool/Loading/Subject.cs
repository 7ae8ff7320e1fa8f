using SmurfGen.Core;
using SmurfGen.Core.Circuits;
using SmurfGen.Core.Functions;
using SmurfGen.Core.Sampling;
using SmurfGen.Core.Verilog;
using SmurfGen.Generator.Pipeline;

namespace SmurfGen.Tool.Loading;

/// <summary>A compiled function: what every command works on.</summary>
/// <param name="Target">The function and its settings.</param>
/// <param name="Design">Its circuit.</param>
/// <param name="Verilog">Its names, and the text for headers.</param>
/// <param name="Arguments">What to type after a command's name to get this circuit again.</param>
public sealed record Subject(Target Target, Design Design, VerilogOptions Verilog, string Arguments)
{
    public VerilogNames Names { get; } = new(Verilog);

    public Circuit Circuit => Design.Circuit;

    public Settings Settings => Target.Request.Settings;

    public IReadOnlyList<string> Inputs => Verilog.InputNames;

    public IReadOnlyList<string> Outputs =>
    [
        .. Target.Declaration.Results.Select((result, index) =>
            Circuit.Outputs.Count == 1 ? "result" : result.Name.Length > 0 ? result.Name : $"item{index + 1}"),
    ];

    /// <summary>The exact function, interpreted and so never run, with a budget of steps of its own.</summary>
    public Sampler NewSampler(CancellationToken cancellation) => new(
        new Interpreter(Target.Request.Function, cancellation).Evaluate, Circuit.Outputs.Count, Settings, cancellation);
}
