// Streams the RGB bytes of pixels.bin through the pipeline, with tlast at the end of each row. It prints each result
// and its tlast, and then the clocks that they all took.
module pipeline_tb;
  parameter Width = 1, Pixels = 1;

  // No circuit is silent for this many clocks unless it has hung.
  localparam Patience = 100000;

  reg clk = 0, rst_n = 0, valid = 0, last;
  reg [7:0] red, green, blue;
  wire ready, result_valid, result_last;
  wire [7:0] result;
  integer file, sent = 0, received = 0, clocks = 0, quiet = 0;

  pipeline dut (clk, rst_n, valid, ready, {blue, green, red}, last, result_valid, 1'b1, result, result_last);

  always #5 clk = !clk;

  initial begin
    file = $fopen("pixels.bin", "rb");
    #20 rst_n = 1;
  end

  always @(posedge clk) if (rst_n) begin
    if (!valid || ready) begin
      valid <= sent < Pixels;
      red <= $fgetc(file);
      green <= $fgetc(file);
      blue <= $fgetc(file);
      sent = sent + 1;
      last <= sent % Width == 0;
    end

    clocks = clocks + 1;
    quiet = result_valid ? 0 : quiet + 1;
    if (result_valid) begin
      $display("%0d %0d", result, result_last);
      received = received + 1;
    end

    if (received == Pixels || quiet == Patience) begin
      $display("%0d", clocks);
      $finish;
    end
  end
endmodule
