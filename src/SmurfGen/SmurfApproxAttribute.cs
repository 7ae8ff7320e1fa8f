namespace SmurfGen;

/// <summary>
/// Compiles a static method of numbers into a circuit, and generates a class beside it that evaluates that circuit bit
/// for bit. By default that is a SMURF, a stochastic-computing circuit of one to six inputs. A search with a format or
/// with <see cref="Minimize"/> may cut the method into blocks instead, and then takes up to 32 inputs.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class SmurfApproxAttribute : Attribute
{
    /// <summary>States per chain, from 2 to 16. The default is 4.</summary>
    public int States { get; set; } = 4;

    /// <summary>
    /// Clocks per result: a power of two from 16 to 4096, or 1 to 24 in binary coding. The default is 256, or 8.
    /// </summary>
    public int StreamLength { get; set; } = 256;

    /// <summary>
    /// How the selected thresholds become the count. The default is <see cref="SmurfGate.Theta"/>, or
    /// <see cref="SmurfGate.Sum"/> if an input has segments.
    /// </summary>
    public SmurfGate Gate { get; set; }

    /// <summary>
    /// Width of the thresholds, from 2 to 12 bits, or to 20 without chains; a θ-gate can use at most
    /// log2(<see cref="StreamLength"/>). Narrow thresholds save area. Left unset, the compiler chooses.
    /// </summary>
    public int ThresholdBits { get; set; }

    /// <summary>
    /// The mean absolute error to reach, in the function's units. Settings left unset are then chosen for the least
    /// area × clocks, or as <see cref="Minimize"/> says.
    /// </summary>
    public double TargetMeanError { get; set; }

    /// <summary>
    /// The largest absolute error to allow, in the function's units. Settings left unset are then chosen for the
    /// least area × clocks, or as <see cref="Minimize"/> says.
    /// </summary>
    public double TargetMaxError { get; set; }

    /// <summary>
    /// A target for a result with a format, which holds at every input. With no target and no shape, such a result is
    /// faithful, and so a whole number is exact.
    /// </summary>
    public SmurfRounding Rounding { get; set; }

    /// <summary>From one input code to the next, no result moves against the function.</summary>
    public bool Monotonic { get; set; }

    /// <summary>
    /// The mean error that the stream core must reach once its chains have settled. The core then has chains and
    /// headroom of its own.
    /// </summary>
    public double TargetCoreError { get; set; }

    /// <summary>Makes every target a share of each result's range, so that 0.01 is 1%.</summary>
    public bool RelativeTargets { get; set; }

    /// <summary>
    /// With a target, searches the whole family of circuits for the least of this cost. Left unset, the search keeps
    /// to the paper's machine, unless a port has a format.
    /// </summary>
    public SmurfCost Minimize { get; set; }

    /// <summary>
    /// The most clocks per result that a search may choose. If the paper's machine cannot meet the target within them,
    /// the other kinds of circuit are searched for the least area. With <see cref="TargetMhz"/>, these are the most
    /// clocks from one input to the next.
    /// </summary>
    public int MaxClocks { get; set; }

    /// <summary>
    /// Fixes how inputs become streams. <see cref="SmurfCoding.Unary"/> keeps the circuit stochastic.
    /// </summary>
    public SmurfCoding Coding { get; set; }

    /// <summary>
    /// The clock, in MHz, that every path must meet on the device. Registers are added as they are needed.
    /// </summary>
    public double TargetMhz { get; set; }

    /// <summary>What is priced and timed. The default is <see cref="SmurfDevice.Cells"/>.</summary>
    public SmurfDevice Device { get; set; }

    /// <summary>
    /// The most block memories of an FPGA to use, at no cost. Left unset, each costs its share of the device.
    /// </summary>
    public int Memories { get; set; }

    /// <summary>
    /// The most multipliers of an FPGA to use, at no cost. Left unset, each costs its share of the device.
    /// </summary>
    public int Multipliers { get; set; }

    /// <summary>The most clocks from an input to its result.</summary>
    public int MaxLatency { get; set; }

    /// <summary>The main module's ports. The default is <see cref="SmurfInterface.Handshake"/>.</summary>
    public SmurfInterface Interface { get; set; }

    /// <summary>The width of AXI4-Stream's <c>tuser</c>, up to 32 bits. It travels with its result.</summary>
    public int UserBits { get; set; }

    /// <summary>Gives the modules an active-high reset, <c>rst_i</c>, in place of <c>rst_ni</c>.</summary>
    public bool ActiveHighReset { get; set; }

    /// <summary>Also generates the Verilog module, its stream core and its test bench, as string constants.</summary>
    public bool Verilog { get; set; }

    /// <summary>Also generates the VHDL entity, its stream core and its test bench, as string constants.</summary>
    public bool Vhdl { get; set; }

    /// <summary>Also generates a bit-exact C99 header, as the string constant <c>CModel</c>.</summary>
    public bool C { get; set; }

    /// <summary>Also generates a bit-exact Python module, as the string constant <c>PythonModel</c>.</summary>
    public bool Python { get; set; }

    /// <summary>Makes the reset asynchronous. The default, a synchronous reset, is smaller.</summary>
    public bool AsyncReset { get; set; }

    /// <summary>Also generates the circuit as a saved design, in the string constant <c>SavedDesign</c>.</summary>
    public bool SaveDesign { get; set; }

    /// <summary>
    /// A saved design among the project's AdditionalFiles, to use with no tuning. It is measured against the method
    /// again; a partial method with no body is implemented by it.
    /// </summary>
    public string? Design { get; set; }

    /// <summary>The name of the generated class. The default is the method's name followed by <c>Smurf</c>.</summary>
    public string? Name { get; set; }
}
